#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace vdmcheck {

struct CsvHeader;

// A column's name is matched whatever its case, but an exact match wins. A name that matches no column, or
// two equally well, throws Error.
class CsvRow {
 public:
  CsvRow(std::shared_ptr<const CsvHeader> header, int line, std::vector<std::string> cells);

  // Without the space around it.
  std::string text(std::string_view column) const;
  // Finite, with a decimal point or comma. Throws Error on anything else, and where the mark might as well
  // separate thousands.
  double number(std::string_view column) const;
  // "ratings.csv:12".
  std::string place() const;

 private:
  std::shared_ptr<const CsvHeader> header_;
  int line_;
  std::vector<std::string> cells_;
};

class CsvTable {
 public:
  CsvTable(std::shared_ptr<const CsvHeader> header, std::vector<CsvRow> rows);

  const std::vector<std::string>& columns() const;
  bool has_column(std::string_view column) const;
  // Those below the header that are not empty.
  const std::vector<CsvRow>& rows() const& { return rows_; }
  std::vector<CsvRow> rows() && { return std::move(rows_); }

 private:
  std::shared_ptr<const CsvHeader> header_;
  std::vector<CsvRow> rows_;
};

// Reads RFC 4180 and what spreadsheets make of it: any encoding of read_text(), and commas, semicolons, tabs
// or bars between cells. The header is the first row that has all of `key_columns`, or two cells if none is
// given; titles above it are skipped. Throws Error, with the file and line.
CsvTable read_csv(const std::filesystem::path& path, const std::vector<std::string>& key_columns = {});

}  // namespace vdmcheck
