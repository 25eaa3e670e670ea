#pragma once

#include <optional>
#include <span>

#include "results/json_parts.h"

// A page's figures, in the forms of page/types.d.ts.
namespace vdmcheck::html {

// To the six digits that a page has use for.
Json short_number(double value);

// `Series`, from a value for each frame. A longer one keeps the worst frame of each of `most_points` spans.
Json series_array(std::span<const std::optional<double>> values, Worse worse, size_t most_points);

// The most points of a series, on a page of so many cases.
size_t series_points(size_t cases);

// `Case`, without pictures or trends.
Json case_data(const CaseResult& result, size_t most_points);

// Those of kSeriesMetrics, by name.
Json series_object(const SeriesByMetric& by_metric, size_t most_points);

}  // namespace vdmcheck::html
