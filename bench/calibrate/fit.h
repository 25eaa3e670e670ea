#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "calibrate/experiment.h"

namespace vdmcheck::calibrate {

// One of a model's parameters, which is positive.
struct Constant {
  std::string name;  // as C++ names it within the struct
  double* value;
  double start;
};

// A field of the parameters `p`.
#define START(field, value) (Constant{#field, &p.field, value})

// One constant for each element of an array.
void add_curve(std::string_view name, std::span<double> values, std::span<const double> starts,
               std::vector<Constant>& all);

class Constants {
 public:
  // Sets each to its start.
  explicit Constants(std::vector<Constant> all);

  // Those whose name starts with one of these. Each must match some.
  std::vector<Constant> pick(std::initializer_list<std::string_view> prefixes) const;

  std::vector<double> save() const;
  void restore(const std::vector<double>& values) const;

  // Writes core/<model>/calibrated.cpp.
  void write(const std::filesystem::path& source_folder, std::string_view model) const;

 private:
  std::vector<Constant> all_;
};

using Residuals = std::function<std::vector<double>()>;

// How finely residuals can be told apart.
struct Resolution {
  double log_step;    // of a constant, for the slope
  double least_gain;  // the share of the cost that an iteration must save
};
// Of a model's own results: well above the noise of 16-bit stimuli and of histograms.
constexpr Resolution kOfModel{0.03, 0.002};
constexpr Resolution kOfTangent{1e-6, 1e-4};

// Levenberg-Marquardt in the constants' logarithms, with a faint pull towards their starts so that those
// which the data do not decide stay put. The results are rounded to three digits.
void minimise(const std::vector<Constant>& constants, const Residuals& residuals, int iterations,
              Resolution resolution = kOfModel);

// A slow function of some constants, made linear in their logarithms about their present values.
class Tangent {
 public:
  Tangent(std::vector<Constant> constants, const Residuals& function);

  const std::vector<Constant>& constants() const { return constants_; }
  // How far each constant's logarithm has moved since, and the function there.
  std::vector<double> steps() const;
  std::vector<double> values() const;
  void return_to_start() const;

 private:
  std::vector<Constant> constants_;
  std::vector<double> starts_;
  std::vector<double> start_values_;
  std::vector<std::vector<double>> slopes_;  // by constant
};

// The experiments' residuals in dB, linearised about the thresholds last found.
std::vector<double> threshold_residuals(const std::vector<Experiment*>& experiments, const MakeModel& make);

void fit_thresholds(const std::vector<Constant>& constants, const std::vector<Experiment*>& experiments,
                    const MakeModel& make);

}  // namespace vdmcheck::calibrate
