#pragma once

#include <string>
#include <string_view>

#include "report/html/assets.h"
#include "results/json_parts.h"

namespace vdmcheck::html {

// The data that every page has: `Page` in page/types.d.ts. `summary` is shown where scripts are blocked.
Json page_data(std::string_view kind, std::string_view summary, const ExternalMetrics& externals = {});

// With a nonce, it is a page that is served, under served_policy().
std::string page_text(const Json& data, const Assets& assets, std::string_view nonce = "");

// The content security policy under which only the page's own scripts and styles run, and reach only its
// server.
std::string served_policy(std::string_view nonce);

}  // namespace vdmcheck::html
