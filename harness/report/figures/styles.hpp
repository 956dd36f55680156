// Colours, dashes and markers. A method's follow from its name, so they are the same in every figure.
#pragma once

#include <bitset>
#include <string>
#include <string_view>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

/// No two styles share both colour and dash.
inline constexpr std::size_t style_count = 40;
inline constexpr std::size_t colour_count = 8;

class StylePool {
 public:
  /// The first free style from `wanted` on; if asked, one whose colour is free too.
  std::size_t take(std::size_t wanted, bool new_colour);

 private:
  std::bitset<style_count> taken_;
  std::bitset<colour_count> colours_taken_;
};

std::size_t style_for_name(std::string_view name);

/// The style of each run when the curves are told apart by `series`. It depends on the whole grid, never on
/// the runs that one figure takes.
std::vector<std::size_t> assign_styles(const Frame& frame, const Columns& series);

/// The arguments of gnuplot's `set style line`.
std::string describe_style(std::size_t style);

}  // namespace splitbench::report
