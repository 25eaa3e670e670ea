#pragma once

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "command.h"
#include "report/console.h"
#include "report/history.h"
#include "report/html/pages.h"
#include "suite/assess.h"
#include "suite/settings.h"

// The options that commands share. Each keeps a reference to what it sets.
namespace vdmcheck {

// Where results go. If a document's path is `-`, standard output holds only that, and text goes to standard
// error.
struct Output {
  std::optional<std::filesystem::path> json;
  std::optional<std::filesystem::path> junit;
  std::optional<std::filesystem::path> csv;
  std::optional<std::filesystem::path> markdown;
  std::optional<std::filesystem::path> html;
  bool ctest = false;  // the text is followed by CTest's measurements

  Palette palette() const;
  void print(std::string_view text) const;
  void write_json(std::string_view document) const;
  // Each document that was asked for, the JSON too, but not the page.
  void write_reports(const History& history) const;

  using PageMaker = std::function<std::string(const html::PageOptions&)>;
  // Writes the page if it was asked for, and prints its path.
  void write_page(const PageMaker& make, const html::PageOptions& options) const;
  // Under CTest, a failure leaves a page in `folder`, unless one was asked for elsewhere.
  void leave_failure_page(const std::filesystem::path& folder, const PageMaker& make,
                          const html::PageOptions& options) const;
  // A line for each folder that was drawn in.
  void print_folders(const PictureOptions& pictures) const;

  // Throws Error if a document would overwrite one of these, or another document.
  void protect(std::initializer_list<std::filesystem::path> inputs) const;
};

// `-` is standard output.
void write_document(const std::filesystem::path& path, std::string_view document);

ExitStatus exit_status(Status status);

html::PageOptions page_options(const MeasureOptions& measure, const PictureOptions& pictures);

Option json_option(Output& output);  // one of output_options
Option html_option(Output& output);  // likewise
Option ctest_option(Output& output);
std::vector<Option> report_options(Output& output);
std::vector<Option> output_options(Output& output, PictureOptions& pictures);
std::vector<Option> stage_options(PictureOptions& pictures);
std::vector<Option> backend_options(MeasureOptions& measure);
Option displays_option(Settings& settings);  // one of settings_options
std::vector<Option> settings_options(Settings& settings);

template <class T>
auto store_in(T& target) {
  return [&target](const std::string& value) { target = value; };
}

// These throw Error.
double parse_number(std::string_view text);

struct Assignment {
  std::string name;
  std::string value;
};
Assignment parse_assignment(std::string_view text);

}  // namespace vdmcheck
