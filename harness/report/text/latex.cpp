#include <fmt/format.h>

#include <map>

#include "harness/report/text/escape.hpp"

namespace splitbench::report {
namespace {

// clang-format off
const std::map<char32_t, std::string_view> text_symbols{
    {U'#', "\\#"}, {U'$', "\\$"}, {U'%', "\\%"}, {U'&', "\\&"}, {U'_', "\\_"}, {U'{', "\\{"}, {U'}', "\\}"},
    {U'\\', "\\textbackslash{}"}, {U'~', "\\textasciitilde{}"}, {U'^', "\\textasciicircum{}"},
    {U'|', "\\textbar{}"}, {U'"', "\\texttt{\\char34}"}, {U'`', "\\`{}"}, {U'\'', "\\textquoteright{}"},
    {U'[', "{[}"}, {U']', "{]}"}, {U'*', "{*}"},  // after a row's end, these would be its arguments
    {U'–', "\\textendash{}"}, {U'—', "\\textemdash{}"}, {U'‘', "\\textquoteleft{}"},
    {U'’', "\\textquoteright{}"}, {U'“', "\\textquotedblleft{}"}, {U'”', "\\textquotedblright{}"},
    {U'…', "\\ldots{}"}, {U'\u00A0', "~"}};

const std::map<char32_t, std::string_view> math_symbols{
    {U'α', "\\alpha"}, {U'β', "\\beta"}, {U'γ', "\\gamma"}, {U'δ', "\\delta"}, {U'ε', "\\varepsilon"},
    {U'ϵ', "\\epsilon"}, {U'ζ', "\\zeta"}, {U'η', "\\eta"}, {U'θ', "\\theta"}, {U'ϑ', "\\vartheta"},
    {U'ι', "\\iota"}, {U'κ', "\\kappa"}, {U'λ', "\\lambda"}, {U'μ', "\\mu"}, {U'µ', "\\mu"}, {U'ν', "\\nu"},
    {U'ξ', "\\xi"}, {U'ο', "o"}, {U'π', "\\pi"}, {U'ρ', "\\rho"}, {U'σ', "\\sigma"}, {U'ς', "\\varsigma"},
    {U'τ', "\\tau"}, {U'υ', "\\upsilon"}, {U'φ', "\\varphi"}, {U'ϕ', "\\phi"}, {U'χ', "\\chi"},
    {U'ψ', "\\psi"}, {U'ω', "\\omega"}, {U'Γ', "\\Gamma"}, {U'Δ', "\\Delta"}, {U'Θ', "\\Theta"},
    {U'Λ', "\\Lambda"}, {U'Ξ', "\\Xi"}, {U'Π', "\\Pi"}, {U'Σ', "\\Sigma"}, {U'Υ', "\\Upsilon"},
    {U'Φ', "\\Phi"}, {U'Ψ', "\\Psi"}, {U'Ω', "\\Omega"},
    {U'<', "<"}, {U'>', ">"}, {U'≤', "\\leq"}, {U'≥', "\\geq"}, {U'≠', "\\neq"}, {U'≈', "\\approx"},
    {U'≡', "\\equiv"}, {U'−', "-"}, {U'±', "\\pm"}, {U'×', "\\times"}, {U'÷', "\\div"}, {U'·', "\\cdot"},
    {U'∞', "\\infty"}, {U'‖', "\\|"}, {U'∂', "\\partial"}, {U'∇', "\\nabla"}, {U'√', "\\surd"},
    {U'∈', "\\in"}, {U'∋', "\\ni"}, {U'∑', "\\sum"}, {U'→', "\\to"}, {U'←', "\\gets"}, {U'⟨', "\\langle"},
    {U'⟩', "\\rangle"}, {U'ℓ', "\\ell"}, {U'′', "^\\prime"}, {U'°', "^\\circ"}, {U'∗', "\\ast"},
    {U'⊗', "\\otimes"}, {U'∝', "\\propto"}, {U'§', "\\mathsection"}, {U'†', "\\dagger"},
    {U'½', "\\frac12"}, {U'¼', "\\frac14"}};
// clang-format on

struct Script {
  char mark;
  std::u32string_view raised_or_lowered;
  std::string_view plain;
};
constexpr Script scripts[]{{'^', U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏᵀ", "0123456789+-nkT"},
                           {'_', U"₀₁₂₃₄₅₆₇₈₉₊₋ₙₖᵢⱼ", "0123456789+-nkij"}};

// The Latin letters that pdflatex can set in every font encoding.
bool is_portable_letter(char32_t c) {
  constexpr std::u32string_view missing = U"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";
  return c >= 0xC0 && c <= 0x17E && missing.find(c) == std::u32string_view::npos;
}

// Removes a leading run of superscripts or of subscripts from `text`, and returns it as mathematics.
std::string take_script(std::u32string_view& text) {
  for (const Script& script : scripts) {
    std::string run;
    while (!text.empty() && script.raised_or_lowered.find(text.front()) != std::u32string_view::npos) {
      run += script.plain[script.raised_or_lowered.find(text.front())];
      text.remove_prefix(1);
    }
    if (!run.empty()) return fmt::format("\\ensuremath{{{{}}{}{{{}}}}}", script.mark, run);
  }
  return "";
}

std::string latex_character(char32_t c) {
  if (text_symbols.contains(c)) return std::string(text_symbols.at(c));
  if (math_symbols.contains(c)) return fmt::format("\\ensuremath{{{}}}", math_symbols.at(c));
  if (c < 0x80 || is_portable_letter(c)) return to_utf8({&c, 1});
  return fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(c));
}

}  // namespace

std::string escape_latex(std::string_view text) {
  const std::u32string all = characters(text);
  std::string result;
  for (std::u32string_view rest = all; !rest.empty();) {
    if (const std::string script = take_script(rest); !script.empty()) {
      result += script;
      continue;
    }
    if (rest.front() == U'-' && result.ends_with('-')) result += "{}";  // no ligature
    result += latex_character(rest.front());
    rest.remove_prefix(1);
  }
  return result;
}

}  // namespace splitbench::report
