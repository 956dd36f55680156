#include "problems/readers/mps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "problems/readers/mps_builder.hpp"

namespace splitbench::readers {
namespace {

struct Section {
  std::string_view name;
  void (ProgramBuilder::*record)(Fields) = nullptr;
  bool takes_argument = false;
  const char* unsupported = nullptr;
};

constexpr std::array<Section, 17> sections{{
    {"name", nullptr, true},
    {"objsense", &ProgramBuilder::sense, true},
    {"objsens", &ProgramBuilder::sense, true},
    {"objname", &ProgramBuilder::objective_name, true},
    {"rows", &ProgramBuilder::row},
    {"columns", &ProgramBuilder::column},
    {"rhs", &ProgramBuilder::right_side},
    {"ranges", &ProgramBuilder::range},
    {"bounds", &ProgramBuilder::bound},
    {"quadobj", &ProgramBuilder::triangle_entry},
    {"qsection", &ProgramBuilder::triangle_entry, true},
    {"qmatrix", &ProgramBuilder::matrix_entry},
    {"qcmatrix", nullptr, true, "quadratic constraints"},
    {"csection", nullptr, true, "conic constraints"},
    {"sos", nullptr, false, "special ordered sets"},
    {"indicators", nullptr, false, "indicator constraints"},
    {"endata"},
}};

class MpsReader {
 public:
  MpsReader(const Source& source, bool fixed)
      : lines_(source, '*'), builder_(source, lines_), fixed_(fixed) {}

  Program read() {
    while (lines_.next()) {
      if (const Section* next = heading()) {
        enter(*next);
      } else {
        read_record();
      }
    }
    if (section_ == nullptr || section_->name != "endata") {
      lines_.refuse("the file is truncated: it ends without ENDATA");
    }
    return builder_.finish();
  }

  std::size_t line() const { return lines_.number(); }

 private:
  bool indented() const { return lines_.words().front().data() != lines_.text().data(); }

  // Free format need not indent its records, and "RHS" is a common name for a set.
  const Section* heading() const {
    const bool alone = lines_.words().size() == 1;
    if (!alone && indented() && section_ != nullptr) return nullptr;
    const auto* found = std::ranges::find(sections, lower_case(lines_.words().front()), &Section::name);
    return found != sections.end() && (alone || found->takes_argument) ? found : nullptr;
  }

  void enter(const Section& section) {
    section_ = &section;
    const Fields argument = Fields(lines_.words()).subspan(1);
    if (section.unsupported != nullptr)
      lines_.refuse(fmt::format("{} are not supported", section.unsupported));
    if (argument.empty() || section.record == nullptr) return;
    if (section.name != "qsection") {
      (builder_.*section.record)(argument);
    } else if (!builder_.is_objective(argument[0])) {
      lines_.refuse("quadratic constraints are not supported");
    }
  }

  void read_record() {
    const auto found = [&] { return quote(trim(lines_.text())); };
    if (section_ == nullptr) lines_.refuse("an MPS file starts with NAME or ROWS, not " + found());
    if (section_->record == nullptr) lines_.refuse("expected the name of a section, not " + found());
    if (lines_.words().size() == 1 && !indented() && !section_->takes_argument) {
      lines_.refuse("unknown section " + found());
    }
    (builder_.*section_->record)(without_comment(fixed_ ? fixed_fields() : Fields(lines_.words())));
  }

  // From the third field on, a dollar sign starts a comment.
  Fields without_comment(Fields fields) const {
    for (std::size_t k = 2; k < fields.size(); ++k) {
      if (fields[k].starts_with('$') && !builder_.knows(fields[k])) return fields.first(k);
    }
    return fields;
  }

  // The fields start in columns 2, 5, 15, 25, 40 and 50; what follows column 72 numbers the card.
  Fields fixed_fields() {
    static constexpr std::array<std::size_t, 7> starts{0, 4, 14, 24, 39, 49, 72};
    const std::string_view text = lines_.text();
    fields_.clear();
    for (std::size_t k = 0; k + 1 < starts.size() && starts[k] < text.size(); ++k) {
      if (k > 0 && text[starts[k] - 1] != ' ')
        lines_.refuse("a field strays from the fixed format's columns");
      const std::string_view field = trim(text.substr(starts[k], starts[k + 1] - starts[k]));
      if (!field.empty()) fields_.push_back(field);
    }
    if (fields_.empty()) lines_.refuse("the line has nothing in the fixed format's columns");
    return fields_;
  }

  Lines lines_;
  ProgramBuilder builder_;
  bool fixed_;
  const Section* section_ = nullptr;
  std::vector<std::string_view> fields_;
};

}  // namespace

// Only a name with a space in it needs the fixed columns, and such a name makes the free reading fail.
// If both readings fail, the one that came further has found the real fault.
Program read_mps(const Source& source) {
  std::size_t furthest = 0;
  std::string fault;
  for (const bool fixed : {false, true}) {
    MpsReader reader(source, fixed);
    try {
      return reader.read();
    } catch (const InputError& error) {
      if (fault.empty() || reader.line() > furthest) fault = error.what();
      furthest = reader.line();
    }
  }
  throw InputError(fault);
}

}  // namespace splitbench::readers
