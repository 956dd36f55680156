#include "harness/report/figures/figure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "harness/report/data/pooling.hpp"
#include "harness/report/figures/kinds.hpp"
#include "harness/report/figures/words.hpp"
#include "harness/run/measure_names.hpp"

namespace splitbench::report {
namespace {

constexpr std::size_t most_panels = 50;
constexpr std::size_t most_curves = 600;

Kind read_kind(const Value& section) {
  static const std::vector<std::string> names{
      "convergence", "performance-profile", "data-profile", "heat-map", "scaling", "trajectory", "images"};
  const Value* kind = section.find("kind");
  if (kind == nullptr) return Kind::convergence;
  return static_cast<Kind>(std::ranges::find(names, kind->one_of(names)) - names.begin());
}

std::vector<std::string> keys_of(Kind kind) {
  if (kind == Kind::images) return {"kind", "width", "series"};
  std::vector<std::string> keys{"kind", "panels", "width", "height", "x_label", "y_label"};
  const auto add = [&](std::initializer_list<std::string> more) { keys.insert(keys.end(), more); };
  if (kind != Kind::heat_map) add({"series", "x_range", "y_range"});
  switch (kind) {
    case Kind::convergence:
      add({"x", "y", "x_scale", "y_scale", "relative", "slope", "rate", "bands"});
      break;
    case Kind::performance_profile: add({"value", "x_scale"}); break;
    case Kind::data_profile: add({"value", "x_scale", "per_unknown"}); break;
    case Kind::heat_map: add({"x", "y", "value", "value_scale"}); break;
    case Kind::scaling: add({"x", "value", "x_scale", "y_scale", "slope", "bands"}); break;
    case Kind::trajectory:
    case Kind::images: break;
  }
  return keys;
}

// What `names` may rename in a figure, besides columns.
std::vector<std::string> renamable_texts(const Frame& frame, const Value& section) {
  if (section.find("names") == nullptr) return {};
  std::vector<std::string> texts = texts_in(frame, {"label", "algorithm", "problem_label", "problem"});
  std::ranges::copy(frame.results().measure_names, std::back_inserter(texts));
  return texts;
}

Column read_numbers(Request& request, std::string_view key, const std::string& fallback) {
  const Value* name = request.section().find(key);
  return name != nullptr ? request.use_numbers(name->text(), *name)
                         : request.use(request.frame().column(fallback));
}

void read_axes(Figure& figure) {
  Request& request = figure.request;
  const Value& section = request.section();
  const auto axes = [&](const std::string& x_label, bool x_log, const std::string& y_label, bool y_log) {
    figure.xs = {read_axis(request, "x", x_label, x_log)};
    figure.ys = {read_axis(request, "y", y_label, y_log)};
  };
  const auto category = [&](std::string_view key) {
    return request.use(request.frame().find_column(section.at(key).text(), section.at(key)));
  };
  figure.value = read_numbers(request, "value", "iterations");
  const std::string value = column_words(request, figure.value);
  switch (figure.kind) {
    case Kind::convergence:
      figure.xs = read_traced(request, "x");
      figure.ys = read_traced(request, "y");
      if (figure.xs.size() * figure.ys.size() > most_panels)
        section.refuse(fmt::format("x and y ask for more than {} panels", most_panels));
      break;
    case Kind::performance_profile:
      axes(value + ", ratio to the best", true, "share solved", false);
      figure.xs.front().axis.is_ratio = true;
      break;
    case Kind::data_profile:
      axes(value + (request.flag("per_unknown") ? " / (unknowns + 1)" : ""), true, "share solved", false);
      break;
    case Kind::heat_map:
      figure.x = category("x");
      figure.y = category("y");
      axes(column_words(request, figure.x), false, column_words(request, figure.y), false);
      figure.blank.colour = read_axis(request, "value", value, true).axis;
      break;
    case Kind::scaling:
      figure.x = read_numbers(request, "x", "unknowns");
      axes(column_words(request, figure.x), true, value, true);
      break;
    case Kind::trajectory: axes("x₁", false, "x₂", false); break;
    case Kind::images: axes("", false, "", false); break;
  }
}

std::vector<std::string> default_panels(Kind kind) {
  if (kind == Kind::convergence) return {"case"};
  if (kind == Kind::trajectory || kind == Kind::images) return {"instance"};
  if (kind == Kind::scaling) return {"problem_label"};
  return {};
}

std::vector<Rows> capped(std::vector<Rows> groups, std::size_t most, const char* what, Plot& plot) {
  if (groups.size() > most) {
    plot.warnings.push_back(fmt::format("Shows {} of {} {}, evenly spaced.", most, groups.size(), what));
  }
  return spread(std::move(groups), most);
}

// The runs that there is room for, by panel and by curve.
struct Shown {
  std::vector<Rows> panels;
  Lineup lineup;
};

Shown choose_shown(const Figure& figure, const Rows& selected, Plot& plot) {
  if (selected.empty()) return {};
  const Frame& frame = figure.request.frame();
  const std::size_t views = figure.xs.size() * figure.ys.size();
  Shown shown{capped(frame.group(selected, figure.panels), most_panels / views,
                     views > 1 ? "sets of panels" : "panels", plot)};
  Rows rows;
  for (const Rows& panel : shown.panels) rows.insert(rows.end(), panel.begin(), panel.end());
  std::ranges::sort(rows);
  const std::size_t most =
      plot.names_series ? std::min(style_count, most_curves / (views * shown.panels.size())) : most_panels;
  shown.lineup = {figure.series, capped(frame.group(rows, figure.series), most, "curves", plot)};
  return shown;
}

void fill_legend(const Request& request, const Selection& selection, const Lineup& lineup,
                 const StyleSheet& sheet, Plot& plot) {
  const Frame& frame = request.frame();
  Rows firsts;
  for (const Rows& runs : lineup.curves) firsts.push_back(runs.front());
  LegendWords words = legend_words(request, firsts, lineup.series);
  const std::vector<Style> styles = sheet.styles_of(lineup);
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    const auto given = selection.settings_given.find(frame.text(firsts[i], frame.column("label")));
    if (given != selection.settings_given.end() && given->second > 1)
      words.names[i] += fmt::format(" (best of {})", given->second);
    plot.series.push_back({words.names[i], styles[i]});
  }
  if (plot.names_series && !words.shared.empty()) plot.notes.push_back("Throughout: " + words.shared + '.');
}

// The figure has room for a few names, and its caption has them all.
void name_lacking_runs(const Drawing& drawing, const Lineup& lineup) {
  constexpr std::size_t most_drawn = 4;
  const Request& request = drawing.figure.request;
  for (const auto& [what, lacking] : drawing.lacking) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < lineup.curves.size(); ++i) {
      Rows runs;
      std::ranges::set_intersection(lineup.curves[i], lacking, std::back_inserter(runs));
      const std::string& series = drawing.plot.series[i].name;
      if (runs.size() == lineup.curves[i].size() && !series.empty()) {
        names.push_back(series);
        continue;
      }
      const Column instance = drawing.frame.column("instance");
      for (const Rows& same : drawing.frame.group(runs, {instance}))
        names.push_back(series + (series.empty() ? "" : " on ") +
                        run_words(request, same.front(), {instance}));
    }
    if (names.size() > most_drawn) {
      drawing.plot.notes.push_back(fmt::format("No {} for {}.", what, fmt::join(names, "; ")));
      names[most_drawn - 1] = fmt::format("and {} more", names.size() - most_drawn + 1);
      names.resize(most_drawn);
    }
    drawing.plot.warnings.push_back(fmt::format("No {} for {}.", what, fmt::join(names, "; ")));
  }
}

// A measure that the section names is the same quantity whatever the stop.
Columns meaning_in(const Figure& figure) {
  const Frame& frame = figure.request.frame();
  if (figure.kind == Kind::performance_profile || figure.kind == Kind::data_profile)
    return stop_columns(frame);
  if (figure.kind != Kind::convergence) return meaning_of(frame, figure.value);
  Columns meaning = figure.ys.front().name.empty() ? stop_columns(frame) : Columns();
  if (std::ranges::count(figure.xs, "objective", &Quantity::name) +
          std::ranges::count(figure.ys, "objective", &Quantity::name) >
      0)
    meaning.push_back(frame.column("objective_sense"));
  return meaning;
}

// Where a point, band or tile would pool values of different meanings, what sets them apart joins the series
// or the panels.
Figure kept_apart(Figure figure, const Rows& rows) {
  const Frame& frame = figure.request.frame();
  const Kind kind = figure.kind;
  if (kind == Kind::trajectory || kind == Kind::images) return figure;
  const bool is_profile = kind == Kind::performance_profile || kind == Kind::data_profile;
  Columns keys = joined(figure.panels, figure.series);
  if (kind == Kind::scaling || kind == Kind::heat_map) keys.push_back(figure.x);
  if (kind == Kind::heat_map) keys.push_back(figure.y);
  const Columns mixed = mixed_columns(frame, rows, keys, meaning_in(figure));
  if (is_profile || kind == Kind::heat_map) {
    figure.panels = joined(figure.panels, mixed);
  } else if (!mixed.empty()) {
    figure.series = joined(figure.series, mixed);
    figure.blank.names_series = true;
  }
  return figure;
}

void draw_panels(Drawing& drawing, const Rows& rows, const Lineup& lineup, const std::string& title) {
  std::vector<Rows> runs(lineup.curves.size());
  for (std::size_t i = 0; i < runs.size(); ++i)
    std::ranges::set_intersection(rows, lineup.curves[i], std::back_inserter(runs[i]));
  if (drawing.figure.kind == Kind::images) return draw_images(drawing, runs, title);
  for (const Quantity& y : drawing.figure.ys) {
    for (const Quantity& x : drawing.figure.xs) {
      Panel panel{title, x.axis, y.axis};
      switch (drawing.figure.kind) {
        case Kind::convergence: draw_convergence(drawing, runs, x, y, panel); break;
        case Kind::performance_profile:
        case Kind::data_profile: draw_profile(drawing, runs, panel); break;
        case Kind::heat_map: draw_heat_map(drawing, rows, panel); break;
        case Kind::scaling: draw_scaling(drawing, runs, panel); break;
        case Kind::trajectory: draw_trajectories(drawing, runs, panel); break;
        case Kind::images: break;
      }
      drawing.plot.panels.push_back(std::move(panel));
    }
  }
}

Plot draw(const Figure& figure, const Selection& selection, const StyleSheet& styles) {
  const Request& request = figure.request;
  Plot plot = figure.blank;
  plot.notes = selection.notes;
  plot.warnings = selection.warnings;
  if (selection.rows.empty()) {
    plot.warnings.emplace_back("No run meets the conditions of this figure.");
    plot.panels.push_back({"", figure.xs.front().axis, figure.ys.front().axis});
    return plot;
  }
  const Shown shown = choose_shown(figure, selection.rows, plot);
  fill_legend(request, selection, shown.lineup, styles, plot);
  // A column of panels keeps its x, or else its y.
  if (figure.xs.size() > 1 && figure.ys.size() * shown.panels.size() > 1) {
    plot.columns = figure.xs.size();
  } else if (figure.ys.size() > 1 && shown.panels.size() > 1) {
    plot.columns = figure.ys.size();
  }
  Drawing drawing{figure, request.frame(), selection.rows, plot};
  const bool titled = shown.panels.size() > 1 || request.section().find("panels") != nullptr;
  for (const Rows& rows : shown.panels)
    draw_panels(drawing, rows, shown.lineup, titled ? run_words(request, rows.front(), figure.panels) : "");
  name_lacking_runs(drawing, shown.lineup);
  if (figure.kind == Kind::images) {
    plot.names_series = false;
    if (shown.panels.size() > 1) plot.columns = shown.lineup.curves.size() + 2;
    if (plot.panels.empty()) plot.panels.emplace_back();
  }
  if (drawing.undrawn > 0) {
    plot.warnings.push_back(fmt::format("{} of the runs left nothing to draw.", drawing.undrawn));
  }
  return plot;
}

}  // namespace

Figure::Figure(const Frame& frame, const Value& section, std::string default_name)
    : kind(read_kind(section)),
      request(frame, section, keys_of(kind), std::move(default_name), renamable_texts(frame, section)) {
  if (kind != Kind::heat_map)
    series = request.use_columns("series", {request.is_tuned() ? "label" : "setting"});
  panels = request.use_columns("panels", default_panels(kind));
  read_axes(*this);
  if (section.find("bands") != nullptr) bands = request.flag("bands");
  blank.title = request.text("title");
  blank.width = request.number("width", within(2, 20));
  blank.panel_height = request.number("height", within(0.5, 20));
  panel_per_series = series == panels;
  blank.names_series = !series.empty() && !panel_per_series;
  if (const auto slope = request.number("slope", within(-100, 100))) blank.reference = {*slope, true};
  if (const auto rate = request.number("rate", positive)) {
    if (blank.reference) section.at("rate").refuse("a figure takes slope or rate, not both");
    blank.reference = {*rate, false};
  }
}

void Figure::check() const {
  const Rows rows = request.check();
  if (kind == Kind::convergence) {
    for (const char* side : {"x", "y"}) check_traced(request, side, rows);
  }
  if (kind == Kind::images && !request.frame().results().records_solutions)
    request.section().at("kind").refuse(
        "the images are the runs' solutions; add solution = true to [record]");
  const auto is_maximised = [&](Row run) { return request.frame().is_maximised(run, value); };
  if (kind == Kind::data_profile && std::ranges::any_of(rows, is_maximised)) {
    request.section().at("value").refuse("a maximised objective is no budget; use a performance profile");
  }
}

Lineup Figure::lineup() const {
  if (kind == Kind::heat_map || kind == Kind::images) return {};
  const Rows rows = request.is_timed() ? request.candidates() : request.select().rows;
  Figure apart = kept_apart(*this, rows);
  return choose_shown(apart, rows, apart.blank).lineup;
}

Plot Figure::build(const StyleSheet& styles) const {
  const Selection selection = request.select();
  return draw(kept_apart(*this, selection.rows), selection, styles);
}

StyleSheet style_sheet(const Frame& frame, const std::vector<Figure>& figures, const Value& chosen) {
  std::vector<Lineup> lineups;
  lineups.reserve(figures.size());
  for (const Figure& figure : figures) lineups.push_back(figure.lineup());
  return {frame, read_styles(frame, chosen), lineups};
}

}  // namespace splitbench::report
