// 0 ∈ F(x) + A(x) + Q*B(Qx − q), put together in the grid from the library's operators.
#include <fmt/format.h>

#include "problems/problem.hpp"
#include "problems/user/kinds.hpp"

namespace splitbench::user {
namespace {

const std::vector<std::string> array_keys{"F", "A", "B", "Q", "q", "start", "solution", "dual_solution"};

// Reads and checks everything on construction.
class Custom {
 public:
  explicit Custom(const Parameters& p)
      : p_(p),
        arrays_(format_of(p)),
        Q_(p.find("Q")),
        dual_(Q_ == nullptr || Q_->is_number() ? primal_ : image_) {
    require_operators();
    if (p.has("size")) primal_.fix(p.count("size"), fmt::format("size = {}", p.count("size")));
    std::vector<Description> operators;
    if (p.has("F")) operators.emplace_back(p.at("F"), Oracle::evaluate, arrays_, primal_);
    if (p.has("A")) operators.emplace_back(p.at("A"), Oracle::resolvent, arrays_, primal_);
    if (p.has("B")) operators.emplace_back(p.at("B"), Oracle::resolvent, arrays_, dual_);
    for (const Stage stage :
         {Stage::square_matrices, Stage::written_vectors, Stage::other_matrices, Stage::vectors_in_files}) {
      for (Description& each : operators) each.read(stage);
      arrays_.read_rectangle(stage, Q_, "Q", dual_, primal_);
      for (const char* key : {"start", "solution"}) arrays_.read_entries(stage, p.find(key), key, primal_);
      for (const char* key : {"q", "dual_solution"}) arrays_.read_entries(stage, p.find(key), key, dual_);
    }
    for (const Description& each : operators) recipes_[each.table().key] = each.checked();
    if (Q_ != nullptr) entries_of_Q_ = arrays_.matrix(*Q_, primal_.size());
  }

  Problem build() const {
    const Term F = term("F"), A = term("A"), B = term("B");
    Problem problem{.F = F.T, .A = A.T, .B = B.T, .start = arrays_.vector(p_.find("start"), primal_.size())};
    if (B.T) {
      problem.Q = Q_ == nullptr ? identity(primal_.size()) : matrix(entries_of_Q_);
      problem.q = arrays_.vector(p_.find("q"), dual_.size());
    }
    if (p_.has("solution")) problem.solution = arrays_.vector(p_.find("solution"), primal_.size());
    if (p_.has("dual_solution"))
      problem.dual_solution = arrays_.vector(p_.find("dual_solution"), dual_.size());
    if (p_.has("optimum")) problem.optimum = p_.real("optimum");
    if (F.value && A.value && B.value) {
      problem.objective = [f = F.value, g = A.value, h = B.value, Q = problem.Q,
                           q = problem.q](const Vector& x) {
        Vector image(q.n_elem);
        if (Q) Q->apply(x, image);
        return f(x) + g(x) + h(image - q);
      };
    }
    return problem;
  }

 private:
  void require_operators() const {
    for (const char* key : {"Q", "q", "dual_solution"}) {
      if (p_.has(key) && !p_.has("B"))
        p_.at(key).refuse(fmt::format("{} belongs to the operator B, which is not given", key));
    }
    if (p_.has("F") || p_.has("A") || p_.has("B")) return;
    throw InputError(p_.values().empty() ? Location() : p_.values()[0].where,
                     "a custom problem needs at least one of the operators F, A and B");
  }

  // An absent operator adds nothing to the objective.
  Term term(const std::string& name) const {
    return recipes_.contains(name) ? recipes_.at(name)() : constraint_term(nullptr);
  }

  const Parameters& p_;
  Arrays arrays_;
  const Value* Q_;
  Space primal_, image_;
  Space& dual_;  // the primal space itself, if Q is a multiple of the identity
  arma::sp_mat entries_of_Q_;
  std::map<std::string, std::function<Term()>> recipes_;
};

double custom_bytes(const Parameters& p) {
  double bytes = p.has("size") ? estimated_bytes(p.real("size"), 0) : 0;
  for (const std::filesystem::path& file : files_in(p, array_keys)) bytes += bytes_for(file);
  return bytes;
}

const TestProblem custom({
    .name = "custom",
    .summary = "Any of F, A and B with Q and q, written in the grid or read from files",
    .parameters = with_format(with_known_values(
        {parameter::structured("F", {"absent"},
                               "the single-valued operator: kind = affine, least-squares, logistic or zero"),
         parameter::structured(
             "A", {"absent"},
             "an operator with a resolvent: kind = box, nonnegative, nonpositive, origin, ball, "
             "simplex, l1, log-barrier, affine, least-squares or zero"),
         parameter::structured("B", {"absent"}, "the operator on Qx − q, of the same kinds as A"),
         parameter::structured("Q", {"the identity"}, "the matrix inside B"),
         parameter::structured("q", {"0"}, "the offset inside B"),
         parameter::integer("size", within(1, readers::dimension_limit), Derived{"from the arrays, or 1"},
                            "the number of unknowns"),
         parameter::structured("dual_solution", {"unknown"}, "the u in B(Qx − q) at the solution")})),
    .bytes = custom_bytes,
    .validate = [](const Parameters& p) { const Custom checked(p); },
    .files = [](const Parameters& p) { return files_in(p, array_keys); },
    .build = [](const Parameters& p) { return Custom(p).build(); },
    .needs_data = true,
});

}  // namespace
}  // namespace splitbench::user
