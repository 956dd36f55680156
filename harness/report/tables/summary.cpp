#include "harness/report/tables/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"
#include "harness/report/data/pooling.hpp"

namespace splitbench::report {
namespace {

const std::vector<std::string> statistic_names{"median", "quartiles", "range",    "min",    "max",
                                               "mean",   "sgm",       "solved",   "wins",   "ties",
                                               "losses", "printed",   "interval", "verdict"};

// "converged", or "converged ×3, diverged ×2".
std::string tally(const std::vector<std::string>& words) {
  constexpr std::size_t most_listed = 7;
  std::map<std::string, std::size_t> counts;
  for (const std::string& word : words) ++counts[word.empty() ? "–" : word];
  if (counts.size() == 1) return counts.begin()->first;
  if (counts.size() > most_listed) return fmt::format("{} different", counts.size());
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [word, count] : counts) parts.push_back(fmt::format("{} ×{}", word, count));
  return fmt::format("{}", fmt::join(parts, ", "));
}

double share_of(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

Summary Summary::read(Request& request, const Value& text) {
  const std::string& written = text.text();
  const std::size_t open = written.find('(');
  std::string statistic = "median";
  std::string column = written;
  if (open != std::string::npos && written.ends_with(')')) {
    statistic = written.substr(0, open);
    column = written.substr(open + 1, written.size() - open - 2);
  } else if (written == "solved" || written == "verdict") {
    statistic = written;
  }
  const auto known = std::ranges::find(statistic_names, statistic);
  if (known == statistic_names.end()) text.refuse(unknown_name("statistic", statistic, statistic_names));

  Summary summary{static_cast<Statistic>(known - statistic_names.begin()), {}, statistic};
  if (statistic != written) {
    summary.column = request.frame().find_column(column, text);
    // A printed time is the paper's, and leaves the table the same from run to run.
    if (column == written) request.use(*summary.column);
    if (column != written && !summary.needs_published()) request.use_numbers(column, text);
    const std::string name = request.heading(*summary.column);
    summary.heading = column == written        ? name
                      : statistic == "printed" ? "printed " + name
                                               : fmt::format("{} ({})", name, statistic);
  }
  summary.heading = request.wording().name_for(written, summary.heading);
  return summary;
}

Columns Summary::meaning(const Frame& frame) const {
  if (needs_published()) return {};
  return column && !is_paired() ? meaning_of(frame, *column) : stop_columns(frame);
}

Summariser::Summariser(const Frame& frame, const Rows& shown, const SummaryOptions& options,
                       const std::vector<Judgement>& judgements)
    : frame_(frame), shown_(shown), options_(options) {
  for (const Judgement& judgement : judgements) {
    for (const Row run : judgement.figure.runs) judgements_[run].push_back(&judgement);
  }
  if (options.against.empty()) return;
  const Column instance = frame.column("instance");
  for (const Row run : options.against.apply(frame, shown)) rivals_[frame.key(run, instance)].push_back(run);
}

Summarised Summariser::summarise(const Summary& summary, const Rows& cell) {
  if (cell.empty()) return {};
  if (summary.is_paired()) return of_pairs(summary, cell);
  if (summary.needs_published()) return {of_published(summary, cell)};
  if (summary.statistic == Statistic::solved) {
    const std::size_t solved = Sample(frame_, cell, frame_.column("iterations")).solved();
    const double share = share_of(solved, cell.size());
    return {{fmt::format("{}/{}", solved, cell.size()), share}, Estimate{-share}};
  }
  const auto is_text = [&](Row run) {
    return std::holds_alternative<std::string_view>(frame_.at(run, *summary.column));
  };
  if (std::ranges::none_of(cell, is_text)) return of_numbers(summary, cell);
  std::vector<std::string> words;
  for (const Row run : cell) words.push_back(frame_.text(run, *summary.column));
  return {{tally(words)}};
}

Summarised Summariser::of_numbers(const Summary& summary, const Rows& cell) {
  Sample sample(frame_, cell, *summary.column);
  if (sample.empty()) return {{"–"}};
  const auto at = [&](double share) { return sample.format(sample.quantile(share), options_.digits); };
  Estimate estimate = sample.median();
  if (summary.statistic == Statistic::min) estimate = sample.quantile(0);
  if (summary.statistic == Statistic::max) estimate = sample.quantile(1);
  if (summary.statistic == Statistic::mean || summary.statistic == Statistic::sgm)
    estimate = average(summary, sample);
  std::string text = sample.format(estimate, options_.digits);

  const bool varies = at(0) != at(1);
  if (varies && summary.statistic == Statistic::range) text = at(0) + " to " + at(1);
  if (varies && summary.statistic == Statistic::quartiles) {
    text += fmt::format(" ({} to {})", at(0.25), at(0.75));
    note("The lower and upper quartile follow a median in parentheses.");
  }
  if (varies && summary.statistic == Statistic::median)
    note("A cell that holds several runs shows their median.");
  if (text.find('>') != std::string::npos) {
    note(sample.solved() < sample.runs()
             ? "A number after > is a lower bound: runs ended unsolved."
             : "A number after > is a lower bound: the time limit cut runs short.");
  }
  const Entry entry{text + sample.caveat(), estimate.value};
  if (!depends_on_stop(frame_.role(*summary.column))) return {entry};
  // A geometric mean of negative values does not exist, and so no other cell can be said to beat it.
  const bool is_open = summary.statistic == Statistic::sgm && !estimate.exists() && !sample.has_failure();
  return {entry, is_open ? Estimate{-infinity, true} : sample.merit(estimate)};
}

Estimate Summariser::average(const Summary& summary, Sample& sample) {
  const Column column = *summary.column;
  const bool is_cost = frame_.role(column) == Role::cost;
  if (is_cost && sample.has_failure() && sample.solved() > 0) {
    if (!largest_costs_.contains(column)) {
      double& largest = largest_costs_[column];
      for (const Row run : shown_) largest = std::max(largest, frame_.number(run, column).value_or(0));
    }
    sample.charge_failures(largest_costs_[column]);
    note(
        "In a mean, a run that diverged, failed or was unavailable counts as the costliest run of the "
        "table.");
  }
  if (summary.statistic == Statistic::mean) return sample.estimate(mean);
  const double shift = options_.shift.value_or(is_cost && !frame_.is_timing(column) ? 10 : 0);
  note(fmt::format("sgm is the geometric mean, shifted by {} for {}.", shift, frame_.short_name(column)));
  return sample.estimate(
      [shift](const std::vector<double>& values) { return shifted_geometric_mean(values, shift); });
}

// The runs of `against` on the same instance and, as far as there are any, with the same keys.
Rows Summariser::rivals_of(Row run) const {
  const auto found = rivals_.find(frame_.key(run, frame_.column("instance")));
  if (found == rivals_.end() || options_.against.takes(frame_, run)) return {};
  Rows rivals = found->second;
  for (const Column key : options_.keys) {
    const auto disagrees = [&](Row rival) { return frame_.key(rival, key) != frame_.key(run, key); };
    if (!std::ranges::all_of(rivals, disagrees)) std::erase_if(rivals, disagrees);
  }
  return rivals;
}

Summarised Summariser::of_pairs(const Summary& summary, const Rows& cell) {
  std::size_t pairs = 0;
  std::size_t counted = 0;
  for (const Row run : cell) {
    const Sample rivals(frame_, rivals_of(run), *summary.column);
    const Sample own(frame_, {run}, *summary.column);
    if (rivals.empty() || own.empty()) continue;
    const Estimate ours = own.merit(own.median());
    const Estimate theirs = rivals.merit(rivals.median());
    const Statistic result = ours.beats(theirs)   ? Statistic::wins
                             : theirs.beats(ours) ? Statistic::losses
                                                  : Statistic::ties;
    ++pairs;
    if (result == summary.statistic) ++counted;
  }
  if (pairs == 0) return {{"–"}};
  note(fmt::format(
      "Each run is compared with {} on the same instance. A pair that unsolved runs leave open is a tie.",
      options_.against.str(frame_)));
  const double share = share_of(counted, pairs);
  return {{fmt::format("{:.0f}% ({}/{})", 100 * share, counted, pairs), share}};
}

Entry Summariser::of_published(const Summary& summary, const Rows& cell) {
  std::vector<const Judgement*> found;
  for (const Row run : cell) {
    for (const Judgement* judgement : judgements_[run]) {
      const bool wanted =
          summary.column ? judgement->figure.quantity == *summary.column : judgement->verdict.has_value();
      if (wanted && std::ranges::find(found, judgement) == found.end()) found.push_back(judgement);
    }
  }
  if (found.empty()) return {"–"};
  std::vector<std::string> words;
  for (const Judgement* judgement : found) {
    if (summary.statistic == Statistic::printed) {
      words.push_back(judgement->figure.printed.text);
      note("Printed in: " + judgement->figure.source + '.');
    } else if (summary.statistic == Statistic::interval) {
      words.push_back(judgement->range);
    } else {
      words.push_back(judgement->verdict ? name_of(*judgement->verdict) : "");
    }
  }
  if (summary.statistic == Statistic::verdict) return {tally(words)};
  return {tally(words), leading_number(words.front().substr(words.front().starts_with('>') ? 1 : 0))};
}

}  // namespace splitbench::report
