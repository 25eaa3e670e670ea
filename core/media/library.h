#pragma once

#include <string>

namespace vdmcheck {

// A shared library that is loaded when an input first needs it, and never unloaded. All of it throws Error.
class Library {
 public:
  // `purpose` and `package` are for the message: "AVIF needs libavif.so.15, of the package libavif15".
  Library(const char* file, const char* purpose, const char* package);

  template <class Function>
  void find(const char* name, Function*& function) const {
    function = reinterpret_cast<Function*>(find_symbol(name));
  }

 private:
  void* find_symbol(const char* name) const;

  std::string file_;
  void* handle_;
};

// For a format whose library this build was made without.
[[noreturn]] void refuse_unbuilt(const char* format, const char* package);

}  // namespace vdmcheck

// From a list macro such as `#define NAMES(F) F(first) F(second)`: a struct with a member for each function.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define VDMCHECK_LIBRARY_MEMBER(name) decltype(&::name) name = nullptr;
#define VDMCHECK_LIBRARY_FIND(name) library.find(#name, name);
#define VDMCHECK_FUNCTION_TABLE(Table, NAMES)                                                           \
  struct Table {                                                                                        \
    explicit Table(const Library& library){NAMES(VDMCHECK_LIBRARY_FIND)} NAMES(VDMCHECK_LIBRARY_MEMBER) \
  }
// NOLINTEND(bugprone-macro-parentheses)
