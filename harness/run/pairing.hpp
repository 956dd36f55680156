// A method set up on a problem: rewritten, counted, and able to give its point in the problem's terms.
#pragma once

#include "algorithms/iteration.hpp"
#include "harness/run/run.hpp"
#include "operators/routes/routes.hpp"

namespace splitbench {

class Pairing {
 public:
  /// Throws Unavailable. `problem` is completed and outlives the pairing.
  Pairing(const Problem& problem, const AlgorithmEntry& algorithm, const Parameters& parameters,
          std::optional<Route> route = {});
  Pairing(const Pairing&) = delete;  // the operators point at `work`
  Pairing& operator=(const Pairing&) = delete;

  const Problem& problem() const { return problem_; }
  Iteration& method() const { return *method_; }
  const Work& work() const { return work_; }
  const Needs& needs() const { return needs_; }
  /// Why no theorem covers the problem, or nothing.
  const std::string& fault() const { return fault_; }
  /// The inclusion that the method was given, with operators of its own.
  Inclusion rewritten(Work& work) const { return rewrite(problem_.for_methods(), needs_, route_, work); }
  /// The method's own, which are watched.
  const Parameters& parameters() const { return parameters_; }

  /// The method's estimate as the problem's x and u. Both last until the next step.
  using Point = WayBack::Point;
  Point point() const;
  /// The u at the problem's start.
  Vector first_dual() const;

  /// To be called after each step, off the clock: keeps the first hypothesis that fails. A built-in method is
  /// not asked, as its hypotheses are on constants, or on the extremes of all steps so far.
  void watch_hypotheses() {
    if (watches_) ask_hypotheses();
  }
  /// The first that has failed after a step, or else fails now; or nothing.
  std::string failed_hypothesis() const;

  /// Fills in the route, the theory, the derived defaults and the counts so far.
  void describe(Record& record) const;

 private:
  void ask_hypotheses();
  /// A hypothesis may call an oracle.
  std::string uncounted(std::string (Iteration::*ask)() const) const;

  const Problem& problem_;
  bool has_theorem_, watches_;
  Needs needs_;
  std::optional<Route> route_;
  std::string fault_, broken_;
  Parameters parameters_;
  mutable Work work_;
  Inclusion inclusion_;
  std::unique_ptr<Iteration> method_;
  double setup_seconds_ = 0;
  mutable Vector x_, u_;
};

}  // namespace splitbench
