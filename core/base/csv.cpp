#include "base/csv.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {

struct CsvHeader {
  std::string file;
  std::vector<std::string> names;
  std::vector<bool> decimal_comma;  // by column: whether a comma in a number can only be its decimal mark
};

namespace {

constexpr std::string_view kCellSeparators = ",;\t|";

struct CsvRecord {
  int line = 0;
  std::vector<std::string> cells;  // without the empty ones at the end
  bool well_quoted = true;
};

// Spreadsheets also pad with no-break spaces.
std::string_view trim_cell(std::string_view cell) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  cell = trim(cell);
  while (cell.starts_with(kNoBreakSpace)) cell = trim(cell.substr(kNoBreakSpace.size()));
  while (cell.ends_with(kNoBreakSpace)) cell = trim(cell.substr(0, cell.size() - kNoBreakSpace.size()));
  return cell;
}

class CsvScanner {
 public:
  CsvScanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  bool done() const { return rest_.empty(); }
  char separator() const { return separator_; }

  CsvRecord next() {
    CsvRecord record{.line = line_};
    do {
      read_cell(record);
    } while (take(separator_));
    if (take('\n')) ++line_;
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    return record;
  }

 private:
  bool take(char letter) {
    if (!rest_.starts_with(letter)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take_until(std::string_view ends) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(ends));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // False if the closing quote is missing.
  bool read_quoted(std::string& cell) {
    for (cell = take_until("\""); take('"'); cell += take_until("\"")) {
      if (!take('"')) return true;
      cell += '"';
    }
    return false;
  }

  void read_cell(CsvRecord& record) {
    const std::string ends = {separator_, '\n'};
    while (take(' ')) continue;
    std::string cell;
    if (take('"')) {
      if (!read_quoted(cell) || !trim_cell(take_until(ends)).empty()) record.well_quoted = false;
      line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    } else {
      cell = take_until(ends);
    }
    record.cells.emplace_back(trim_cell(cell));
  }

  std::string_view rest_;
  char separator_;
  int line_ = 1;
};

std::vector<size_t> matching_columns(const std::vector<std::string>& names, std::string_view column) {
  std::vector<size_t> exact;
  std::vector<size_t> loose;
  for (size_t i = 0; i < names.size(); ++i) {
    if (same_but_for_case(names[i], column)) (names[i] == column ? exact : loose).push_back(i);
  }
  return exact.empty() ? loose : exact;
}

size_t column_index(const CsvHeader& header, std::string_view column) {
  const std::vector<size_t> matches = matching_columns(header.names, column);
  if (matches.size() == 1) return matches.front();
  throw Error("{}: {} column is named '{}'", header.file, matches.empty() ? "no" : "more than one", column);
}

bool is_header_row(const CsvRecord& record, const std::vector<std::string>& keys) {
  if (!record.well_quoted) return false;
  if (keys.empty()) return std::ranges::count(record.cells, "") + 2 <= std::ssize(record.cells);
  return std::ranges::none_of(keys,
                              [&](const auto& key) { return matching_columns(record.cells, key).empty(); });
}

struct FoundHeader {
  CsvRecord record;
  CsvScanner body;
};

// The separator is the one that finds a header soonest, and then the widest.
std::optional<FoundHeader> find_header(std::string_view text, const std::vector<std::string>& keys) {
  const auto order = [](const CsvRecord& record) {
    return std::pair(record.line, -std::ssize(record.cells));
  };
  std::optional<FoundHeader> best;
  for (const char separator : kCellSeparators) {
    for (CsvScanner scanner(text, separator); !scanner.done();) {
      const CsvRecord record = scanner.next();
      if (!is_header_row(record, keys)) continue;
      if (!best || order(record) < order(best->record)) best = {record, scanner};
      break;
    }
  }
  return best;
}

std::vector<CsvRecord> read_body(CsvScanner scanner, const CsvHeader& header) {
  std::vector<CsvRecord> records;
  while (!scanner.done()) {
    CsvRecord record = scanner.next();
    if (!record.well_quoted) {
      throw Error("{}:{}: a quoted cell does not end with its quote", header.file, record.line);
    }
    if (record.cells.size() > header.names.size()) {
      throw Error("{}:{}: the row has {} cells and the header {}; quote a cell that holds '{}'", header.file,
                  record.line, record.cells.size(), header.names.size(), scanner.separator());
    }
    if (record.cells.empty() || record.cells == header.names) continue;
    record.cells.resize(header.names.size());
    records.push_back(std::move(record));
  }
  return records;
}

// As "1,234" does, and "0,123" and "1,23" do not.
bool may_group_thousands(std::string_view number, char mark) {
  constexpr size_t kGroup = 3;
  if (number.starts_with('-')) number.remove_prefix(1);
  const size_t at = number.find(mark);
  return at >= 1 && at <= kGroup && number.front() != '0' && number.size() == at + 1 + kGroup;
}

// Semicolons between cells are a spreadsheet's sign of decimal commas.
bool has_decimal_comma(const std::vector<CsvRecord>& records, size_t column, char separator) {
  return std::ranges::any_of(records, [&](const CsvRecord& record) {
    const std::string& cell = record.cells[column];
    return cell.find(',') != std::string::npos && (separator == ';' || !may_group_thousands(cell, ','));
  });
}

}  // namespace

CsvRow::CsvRow(std::shared_ptr<const CsvHeader> header, int line, std::vector<std::string> cells)
    : header_(std::move(header)), line_(line), cells_(std::move(cells)) {}

std::string CsvRow::text(std::string_view column) const {
  return cells_[column_index(*header_, column)];
}

double CsvRow::number(std::string_view column) const {
  constexpr std::string_view kMinusSign = "\xE2\x88\x92";
  const size_t index = column_index(*header_, column);
  const std::string& cell = cells_[index];
  if (cell.empty()) throw Error("{}: {} is empty", place(), column);
  std::string plain = cell;
  if (plain.starts_with(kMinusSign)) plain.replace(0, kMinusSign.size(), "-");
  if (plain.starts_with('+')) plain.erase(0, 1);
  if (may_group_thousands(plain, header_->decimal_comma[index] ? '.' : ',')) {
    throw Error(
        "{}: {} '{}' may hold a decimal mark or a thousands separator; write the column with "
        "decimal points and no separators",
        place(), column, cell);
  }
  std::ranges::replace(plain, ',', '.');
  const std::optional<double> value = to_number(plain);
  if (!value || !std::isfinite(*value)) throw Error("{}: {} '{}' is not a number", place(), column, cell);
  return *value;
}

std::string CsvRow::place() const {
  return fmt::format("{}:{}", header_->file, line_);
}

CsvTable::CsvTable(std::shared_ptr<const CsvHeader> header, std::vector<CsvRow> rows)
    : header_(std::move(header)), rows_(std::move(rows)) {}

const std::vector<std::string>& CsvTable::columns() const {
  return header_->names;
}

bool CsvTable::has_column(std::string_view column) const {
  return !matching_columns(header_->names, column).empty();
}

CsvTable read_csv(const std::filesystem::path& path, const std::vector<std::string>& key_columns) {
  const std::string text = read_text(path);
  const std::optional<FoundHeader> found = find_header(text, key_columns);
  if (!found) {
    throw Error("{}: no row is a header with {}", path.string(),
                key_columns.empty() ? "two columns or more" : "the columns " + join(key_columns, ", "));
  }
  const auto header = std::make_shared<CsvHeader>(CsvHeader{path.string(), found->record.cells});
  std::vector<CsvRecord> records = read_body(found->body, *header);
  for (size_t column = 0; column < header->names.size(); ++column) {
    header->decimal_comma.push_back(has_decimal_comma(records, column, found->body.separator()));
  }
  std::vector<CsvRow> rows;
  rows.reserve(records.size());
  for (CsvRecord& record : records) rows.emplace_back(header, record.line, std::move(record.cells));
  return {header, std::move(rows)};
}

}  // namespace vdmcheck
