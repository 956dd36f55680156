// Douglas–Rachford splitting on a pair of graphs whose nodes are the terms. In place of the paper's w it
// keeps v = Zw, where ZZᵀ is the base graph's Laplacian; the points are the same. The estimate is x₁.
#include "algorithms/algorithm.hpp"

namespace splitbench {
namespace {

const std::vector<std::string> graph_names{"complete", "ring", "path", "star"};

// For each node, its neighbours before it. A star has its centre at the last node.
using Graph = std::vector<std::vector<std::size_t>>;

Graph graph_named(const std::string& name, std::size_t nodes) {
  Graph earlier(nodes);
  for (std::size_t i = 1; i < nodes; ++i) {
    const bool is_last = i + 1 == nodes;
    if (name == "complete" || (name == "star" && is_last)) {
      for (std::size_t h = 0; h < i; ++h) earlier[i].push_back(h);
    } else if (name != "star") {
      if (name == "ring" && is_last && i > 1) earlier[i].push_back(0);
      earlier[i].push_back(i - 1);
    }
  }
  return earlier;
}

std::vector<double> degrees_of(const Graph& earlier) {
  std::vector<double> degrees(earlier.size());
  for (std::size_t i = 0; i < earlier.size(); ++i) {
    for (const std::size_t h : earlier[i]) ++degrees[h], ++degrees[i];
  }
  return degrees;
}

struct GraphDouglasRachford : ManyMethod {
  // The v that makes a solution a fixed point, as far as the operators are single-valued. Its parts sum to 0.
  explicit GraphDouglasRachford(const Setup& setup) : ManyMethod(setup) {
    Vector rest(x.n_elem);
    for (std::size_t i = 0; i + 1 < A.size(); ++i)
      rest -= v.emplace_back((d[i] - 2 * static_cast<double>(state[i].size())) * x +
                             sigma * A[i].element_or_zero(x));
    v.push_back(rest);
  }

  Graph state = graph_named(parameters.text("state"), A.size());
  Graph base = graph_named(parameters.settle("base", parameters.text("state")).text(), A.size());
  std::vector<double> d = degrees_of(state);
  double sigma = parameters.real("sigma", d[0] / scale), theta = parameters.real("theta");
  std::vector<Vector> v, y{A.size(), x};  // y holds the paper's x_i
  bool started = false;

  void resolve(std::size_t i) {
    y[i] = v[i];
    for (const std::size_t h : state[i]) y[i] += 2 * y[h];
    A[i].resolvent(sigma / d[i], y[i] / d[i], y[i]);
  }

  void step() {
    for (std::size_t i = std::exchange(started, true) ? 1 : 0; i < A.size(); ++i) resolve(i);
    for (std::size_t i = 0; i < A.size(); ++i) {
      for (const std::size_t h : base[i]) {
        v[h] -= theta * (y[h] - y[i]);
        v[i] += theta * (y[h] - y[i]);
      }
    }
    resolve(0);
  }

  const Vector& estimate() const { return y[0]; }
  Vector governing() const { return joined(v); }  // whose distance never grows in w's norm

  bool has_base_within_state() const {
    return std::ranges::equal(state, base,
                              [](auto& all, auto& some) { return std::ranges::includes(all, some); });
  }
};

const Algorithm<GraphDouglasRachford> graph_douglas_rachford({
    .name = "graph-douglas-rachford",
    .summary = "Douglas–Rachford splitting for any number of operators, which talk along a graph",
    .citation = "K. Bredies, E. Chenchene, E. Naldi, SIAM J. Optim. 34 (2024) 1569–1594",
    .oracles = Oracle::resolvent,
    .parameters = {parameter::choice("state", graph_names, "complete", "which points each resolvent sees"),
                   parameter::choice("base", graph_names, Derived{"the state graph"},
                                     "which points update the auxiliary vectors"),
                   parameter::real("sigma", positive,
                                   Derived{"node 1's degree / the largest scale of a term"},
                                   "the step, which each node divides by its degree"),
                   parameter::real("theta", positive, 1.0, "relaxation")},
    .hypotheses = {{"the base graph lies within the state graph",
                    [](auto& m) { return m.has_base_within_state(); }},
                   {"theta < 2", [](auto& m) { return m.theta < 2; }}},
    .measures = {{"step-size", [](auto& m) { return m.sigma; }}},
});

}  // namespace
}  // namespace splitbench
