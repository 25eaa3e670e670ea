#pragma once

#include <string>
#include <string_view>

#include "report/html/assets.h"
#include "report/results/json_parts.h"

namespace vdmcheck::html {

// The data that every page has: `Page` in page/types.d.ts. `summary` is shown where scripts are blocked.
Json page_data(std::string_view kind, std::string_view summary);

std::string page_text(const Json& data, const Assets& assets);

}  // namespace vdmcheck::html
