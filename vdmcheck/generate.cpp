#include <array>
#include <memory>

#include "base/names.h"
#include "help.h"
#include "options.h"
#include "suite/schema.h"

namespace vdmcheck {
namespace {

using Generator = std::string (*)();

constexpr std::array<Named<Generator>, 3> kGenerators = {
    {{"man", [] { return man_page(all_commands()); }},
     {"bash", [] { return bash_completion(all_commands()); }},
     {"schema", suite_schema}}};

struct GenerateRequest {
  Generator generator = nullptr;
  std::filesystem::path output = "-";
};

}  // namespace

Command generate_command() {
  const auto request = std::make_shared<GenerateRequest>();
  const auto choose = [request](const std::string& name) {
    request->generator = find_named("document", name, kGenerators).value;
  };
  return {
      .name = "generate",
      .summary = "Print the man page, Bash completion, or the JSON Schema of a suite",
      .groups =
          {{kArgumentsTitle,
            {{"DOCUMENT", {Value::Kind::choice, "NAME", names_in(kGenerators)}, "What to print", choose}}},
           {"Options", {{"--output", Value::file(), "Write it to this file", store_in(request->output)}}}},
      .examples = {{"Complete vdmcheck's commands in this shell", "source <(vdmcheck generate bash)"},
                   {"Read the man page without installing it", "vdmcheck generate man | man -l -"},
                   {"Bring an editor's schema up to date",
                    "vdmcheck generate schema --output quality.schema.json"}},
      .run = [request] {
        write_document(request->output, request->generator());
        return ExitStatus::passed;
      }};
}

}  // namespace vdmcheck
