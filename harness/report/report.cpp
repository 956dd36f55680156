#include "harness/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/caller.hpp"
#include "core/text.hpp"
#include "harness/report/defaults.hpp"
#include "harness/report/figures/figure.hpp"
#include "harness/report/figures/gnuplot.hpp"
#include "harness/report/outputs.hpp"
#include "harness/report/page.hpp"
#include "harness/report/recorded.hpp"
#include "harness/report/tables/pivot.hpp"
#include "problems/readers/source.hpp"

namespace splitbench {
namespace {

using namespace report;

constexpr std::size_t most_sections = 100;

std::vector<Value> sections_named(const Value& document, std::string_view key) {
  const Value* sections = document.find(key);
  if (sections == nullptr) return {};
  if (!sections->is<Value::List>()) sections->refuse(fmt::format("write [[{}]], with double brackets", key));
  if (sections->items().size() > most_sections) {
    sections->refuse(fmt::format("a grid may have {} [[{}]] sections at most", most_sections, key));
  }
  return sections->items();
}

template <class Output>
std::vector<Output> read_outputs(const Frame& frame, const std::vector<Value>& sections,
                                 std::string_view key) {
  std::vector<Output> outputs;
  outputs.reserve(sections.size());
  for (const Value& section : sections)
    outputs.emplace_back(frame, section, fmt::format("{}-{}", key, outputs.size() + 1));
  return outputs;
}

std::vector<PublishedFigure> read_all_published(const Frame& frame, const std::vector<Value>& sections) {
  std::vector<PublishedFigure> all;
  for (const Value& section : sections)
    std::ranges::move(read_published(frame, section), std::back_inserter(all));
  return all;
}

// Some file systems ignore case.
void claim_name(std::set<std::string>& taken, const Request& request, std::string_view ending = "") {
  if (taken.insert(readers::lower_case(request.name() + std::string(ending))).second) return;
  const Value* given = request.section().find("name");
  (given != nullptr ? *given : request.section())
      .refuse(fmt::format("the name {} is already taken", quote(request.name())));
}

// What depends on our clock has a folder of its own, which is easy to keep out of version control.
std::string stem_of(const Request& request) { return (request.is_timed() ? "timed/" : "") + request.name(); }

class ReportWriter {
 public:
  ReportWriter(const Results& results, const std::filesystem::path& out)
      : results_folder_(out / "results" / results.name),
        plots_folder_(out / "plots" / results.name),
        page_(results) {
    results_folder_.write("runs.csv", runs_csv(results));
  }

  void write_recorded(const Results& results, bool traces) {
    report::write_recorded(results, traces, results_folder_);
  }

  void write_verdicts(const Frame& frame, const std::vector<PublishedFigure>& published) {
    for (const PublishedFigure& figure : published) judgements_.push_back(judge(frame, figure));
    if (judgements_.empty()) return;
    const Table table = verdict_table(frame, judgements_);
    results_folder_.write("verdicts.csv", to_csv(table));
    page_.add_table("Verdicts", table, {"verdicts.csv"});
    if (!table.rows.empty()) outcome_.messages.push_back("Verdicts: " + count_verdicts(judgements_));
    for (const Judgement& judgement : judgements_) {
      if (!judgement.is_missed()) continue;
      const PublishedFigure& figure = judgement.figure;
      complain(
          InputError(figure.line.where,
                     fmt::format("expected {}, but the verdict is {}: {} is printed as {} and measured as {}",
                                 name_of(*figure.expected), name_of(*judgement.verdict),
                                 frame.name(figure.quantity), figure.printed.text, judgement.measured))
              .what());
    }
  }

  void write_table(const Pivot& pivot) {
    if (!is_ready(pivot.request())) return;
    const Table table = pivot.build(judgements_);
    const std::string stem = stem_of(pivot.request());
    results_folder_.write(stem + ".md", to_markdown(table));
    results_folder_.write(stem + ".csv", to_csv(table));
    results_folder_.write(stem + ".tex", to_latex(table, pivot.request().wording()));
    page_.add_table("Tables", table, {stem + ".md", stem + ".csv", stem + ".tex"});
  }

  void write_figure(const Figure& figure, const StyleSheet& styles) {
    if (!is_ready(figure.request)) return;
    check_in();
    const Plot plot = figure.build(styles);
    const Script script = write_script(plot, figure.request.wording(), figure.request.name());
    const std::string stem = stem_of(figure.request);
    plots_folder_.write(stem + ".gp", script.commands);
    plots_folder_.write(stem + ".dat", script.data);
    for (const auto& [name, bytes] : script.pictures)
      plots_folder_.write(stem + name.substr(script.name.size()), bytes);
    const Images images = run_gnuplot(script);
    for (const auto& [name, bytes] : images.files)
      plots_folder_.write(stem + name.substr(script.name.size()), bytes);
    page_.add_figure(stem, plot, script, images);
    if (images.problem.empty()) return;
    complain(images.problem +
             ". The runs, the tables and the figures' scripts are kept; once gnuplot works, `splitbench "
             "report` on this "
             "grid draws the figures without running anything.");
  }

  Report::Outcome finish(const Frame& frame) {
    page_.add_table("Pairs", pairs_table(frame), {});
    page_.add_table("Runs", runs_table(frame, most_page_rows), files_of_runs(results_folder_.written()));
    results_folder_.write("index.html", page_.html(count_verdicts(judgements_)));
    results_folder_.remove_stale();
    plots_folder_.remove_stale();
    outcome_.messages.push_back(fmt::format(
        "Tables in {}, figures in {}; open {}", results_folder_.path().lexically_normal().string(),
        plots_folder_.path().lexically_normal().string(),
        (results_folder_.path() / "index.html").lexically_normal().string()));
    return outcome_;
  }

 private:
  void remark(const std::string& text) {
    if (std::ranges::count(outcome_.messages, text) > 0) return;
    outcome_.messages.push_back(text);
    page_.add_remark(text);
  }

  void complain(const std::string& text) {
    outcome_.complete = false;
    remark(text);
  }

  bool is_ready(const Request& request) {
    if (request.is_ready()) return true;
    remark(request.name() + " is left out until `splitbench time` has measured all its runs.");
    return false;
  }

  OutputFolder results_folder_, plots_folder_;
  Page page_;
  std::vector<Judgement> judgements_;
  Report::Outcome outcome_;
};

}  // namespace

// The sections are read twice: here to refuse mistakes before anything runs, and again with the results.
Report::Report(const Value& grid_document, const Results& planned)
    : tables_(sections_named(grid_document, "table")),
      figures_(sections_named(grid_document, "figure")),
      published_(sections_named(grid_document, "published")),
      records_(grid_document.find("record") != nullptr) {
  if (records_) check_trace_columns(planned, grid_document.at("record"));
  const Value* styles = grid_document.find("style");
  if (tables_.empty() && figures_.empty() && published_.empty() && styles == nullptr) return;
  const Frame frame(planned);
  if (styles != nullptr) styles_ = *styles;
  read_styles(frame, styles_);
  const std::vector<PublishedFigure> published = read_all_published(frame, published_);
  for (const PublishedFigure& figure : published) check_published(frame, figure);
  std::set<std::string> names{"runs", "verdicts"};
  if (records_) names.insert("traces");
  for (const Pivot& pivot : read_outputs<Pivot>(frame, tables_, "table")) {
    pivot.check(published);
    claim_name(names, pivot.request());
  }
  names.clear();
  for (const Figure& figure : read_outputs<Figure>(frame, figures_, "figure")) {
    figure.check();
    claim_name(names, figure.request);
    claim_name(names, figure.request, "-latex");
  }
}

Report::Outcome Report::write(const Results& results, const std::filesystem::path& out) const {
  ReportWriter writer(results, out);
  writer.write_recorded(results, records_);
  const Frame frame(results);
  writer.write_verdicts(frame, read_all_published(frame, published_));
  for (const Pivot& pivot :
       read_outputs<Pivot>(frame, tables_.empty() ? default_tables(frame) : tables_, "table")) {
    writer.write_table(pivot);
  }
  const std::vector<Figure> figures =
      read_outputs<Figure>(frame, figures_.empty() ? default_figures() : figures_, "figure");
  const StyleSheet styles = style_sheet(frame, figures, styles_);
  for (const Figure& figure : figures) writer.write_figure(figure, styles);
  return writer.finish(frame);
}

}  // namespace splitbench
