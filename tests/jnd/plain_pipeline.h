#pragma once

#include <array>
#include <vector>

#include "jnd/plan.h"
#include "vision/reference.h"

namespace vdmcheck::reference {

// The plain twin of what both versions of `jnd` share.
class PlainPipeline : public PlainModel {
 public:
  PlainPipeline(jnd::Plan plan, Viewing viewing) : plan_(std::move(plan)), viewing_(std::move(viewing)) {}

  void push(const Frame& reference, const Frame& test) final;

 protected:
  using Pair = std::array<Image, 2>;

  // By band: its difference, squared.
  virtual std::vector<Image> compare() = 0;

  // Weighted. `of_luma` gives the unweighted contrasts of the kinds of band in which the versions differ.
  Pair contrasts(size_t index, int side, const std::function<Pair()>& of_luma) const;

  const jnd::Plan& plan() const { return plan_; }
  const Image& luma(int side, int level) const { return pyramids_[side][0][level]; }
  const Image& filtered(int side, size_t band) const { return filtered_[side][band]; }

 private:
  std::array<Image, 3> front_end(const Frame& frame, const Signal& signal) const;
  void pyramid(int side, const std::array<Image, 3>& planes);
  void filter_in_time(int side);
  Image sum_levels(jnd::Pathway pathway, const std::vector<Image>& differences);

  jnd::Plan plan_;
  Viewing viewing_;
  std::array<std::array<std::vector<Image>, 3>, kSides> pyramids_;
  std::array<std::vector<Image>, kSides> states_;    // of every band's filters, in order
  std::array<std::vector<Image>, kSides> filtered_;  // by band
  bool first_frame_ = true;
};

Image ratio(const Image& a, const Image& b, double dark);

}  // namespace vdmcheck::reference
