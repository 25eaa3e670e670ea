#include "measure/analysers/colour_managed.h"

#include "media/icc_converter.h"

namespace vdmcheck {
namespace {

class ManagedModel final : public VisionModel {
 public:
  ManagedModel(Viewing viewing, const ModelMaker& make) : reference_(viewing.reference), test_(viewing.test) {
    viewing.reference = reference_.signal();
    viewing.test = test_.signal();
    model_ = make(viewing);
  }

  void push(const Frame& reference, const Frame& test) override {
    model_->push(reference_.convert(reference), test_.convert(test));
  }
  JndMaps read_maps() override { return model_->read_maps(); }
  std::vector<StagePlane> read_stages() override { return model_->read_stages(); }
  std::vector<FrameSummary> read_summaries() override { return model_->read_summaries(); }

 private:
  IccConverter reference_;
  IccConverter test_;
  std::unique_ptr<VisionModel> model_;
};

}  // namespace

std::unique_ptr<VisionModel> make_colour_managed(const Viewing& viewing, const ModelMaker& make) {
  return std::make_unique<ManagedModel>(viewing, make);
}

}  // namespace vdmcheck
