#include "problems/user/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "operators/monotone/affine.hpp"
#include "operators/monotone/proximal.hpp"

namespace splitbench::user {

using Recipe = std::function<Term()>;

struct Kind {
  std::string name;
  Oracle oracles;
  std::vector<std::string> keys;
  Recipe (*check)(const Description&);
};

namespace {

Recipe ready(const Term& term) {
  return [term] { return term; };
}

Recipe affine_kind(const Description& d) {
  return [M = d.matrix(), offset = d.vector("offset", d.size())] { return affine_term(M, offset); };
}

Recipe squares_kind(const Description& d) {
  const arma::sp_mat A = d.matrix();
  return [A, b = d.vector("vector", A.n_rows)] { return squares_term(A, b); };
}

Recipe logistic_kind(const Description& d) {
  const arma::sp_mat A = d.matrix();
  const Vector y = d.vector("labels", A.n_rows, 1);
  if (arma::any(arma::abs(y) != 1)) d.table().at("labels").refuse("labels must be 1 or -1");
  return [A, y] { return logistic_term(A, y); };
}

Recipe box_kind(const Description& d) {
  const Vector lower = d.vector("lower", d.size(), -infinity), upper = d.vector("upper", d.size(), infinity);
  for (Index i = 0; i < d.size(); ++i) {
    if (lower[i] <= upper[i] && lower[i] < infinity && upper[i] > -infinity) continue;
    d.table().refuse(
        fmt::format("the box is empty: entry {} has lower = {} and upper = {}", i + 1, lower[i], upper[i]));
  }
  return ready(constraint_term(box(lower, upper)));
}

Recipe barrier_kind(const Description& d) {
  return ready({log_barrier(d.size()),
                [](const Vector& x) { return x.min() > 0 ? -arma::accu(arma::log(x)) : infinity; }});
}

const std::vector<Kind>& kinds() {
  constexpr Oracle both = Oracle::evaluate | Oracle::resolvent;
  constexpr Oracle backward = Oracle::resolvent;
  using D = const Description&;
  static const std::vector<Kind> all{
      {"affine", both, {"matrix", "offset"}, affine_kind},
      {"least-squares", both, {"matrix", "vector"}, squares_kind},
      {"logistic", Oracle::evaluate, {"matrix", "labels"}, logistic_kind},
      {"zero", both, {}, [](D d) { return ready(constraint_term(zero(d.size()))); }},
      {"box", backward, {"lower", "upper"}, box_kind},
      {"nonnegative", backward, {}, [](D d) { return ready(constraint_term(nonnegative(d.size()))); }},
      {"nonpositive", backward, {}, [](D d) { return ready(constraint_term(box(d.size(), -infinity, 0))); }},
      {"origin", backward, {}, [](D d) { return ready(constraint_term(box(d.size(), 0, 0))); }},
      {"ball",
       backward,
       {"radius"},
       [](D d) { return ready(constraint_term(ball(d.size(), d.number("radius", at_least(0))))); }},
      {"simplex",
       backward,
       {"total"},
       [](D d) { return ready(constraint_term(simplex(d.size(), d.number("total", positive)))); }},
      {"l1",
       backward,
       {"weight"},
       [](D d) { return ready(l1_term(d.size(), d.number("weight", at_least(0)))); }},
      {"log-barrier", backward, {}, barrier_kind},
  };
  return all;
}

const Kind& kind_of(const Value& table) {
  std::vector<std::string> names;
  for (const Kind& kind : kinds()) names.push_back(kind.name);
  return *std::ranges::find(kinds(), table.at("kind").one_of(names), &Kind::name);
}

}  // namespace

Description::Description(const Value& table, Oracle needed, Arrays& arrays, Space& space)
    : table_(table), kind_(kind_of(table)), arrays_(arrays), space_(space) {
  std::vector<std::string> keys = kind_.keys;
  keys.emplace_back("kind");
  table.allow_keys(keys);
  if (includes(kind_.oracles, needed)) return;
  table.refuse(
      needed == Oracle::evaluate
          ? fmt::format("F must be single-valued, and {} is used through its resolvent; give it as A or B",
                        kind_.name)
          : fmt::format("{} needs a resolvent in closed form, which {} has not; give it as F", table.key,
                        kind_.name));
}

void Description::read(Stage stage) {
  const Value* matrix = table_.find("matrix");
  Space& rows = matrix != nullptr && !matrix->is_number() ? samples_ : space_;
  for (const Value& entry : table_.entries()) {
    const std::string& key = entry.key;
    const std::string name = table_.key + "." + key;
    if (key == "matrix" && kind_.name == "affine") arrays_.read_square(stage, &entry, name, space_);
    if (key == "matrix" && kind_.name != "affine") arrays_.read_rectangle(stage, &entry, name, rows, space_);
    if (key == "vector" || key == "labels") arrays_.read_entries(stage, &entry, name, rows);
    if (key == "offset") arrays_.read_entries(stage, &entry, name, space_);
    if (key == "lower" || key == "upper") arrays_.read_entries(stage, &entry, name, space_, true);
  }
}

Recipe Description::checked() const { return kind_.check(*this); }

Vector Description::vector(std::string_view key, Index length, double otherwise) const {
  return arrays_.vector(table_.find(key), length, otherwise);
}

double Description::number(const std::string& key, Domain domain) const {
  const Value* value = table_.find(key);
  return value == nullptr ? 1 : parameter::real(key, domain, Required{}, "").check(*value).real();
}

}  // namespace splitbench::user
