// The measures `bound` and `bounded`: the two sides of the first of a method's bounds that applies.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>

#include "measures/bound_source.hpp"
#include "measures/measure.hpp"

namespace splitbench {
namespace {

struct Sides {
  double bounded = NAN, bound = NAN;
};

class BoundWatch {
 public:
  /// Throws Unavailable if no bound applies at the start.
  explicit BoundWatch(Subject& subject) : source_(subject.bound_source) {
    const std::vector<RunningBound> bounds = subject.method.bounds();
    try {
      if (bounds.empty()) throw Unavailable("the method declares no bound");
      twin_ = subject.make_twin();
    } catch (const Unavailable& lack) {
      source_ = fmt::format("{}{}", bound_source::none, lack.what());
    }
    for (std::size_t i = 0; twin_ && i < bounds.size(); ++i) open_.emplace_back(bounds[i], *twin_);
    at(0);
    if (open_.empty()) throw Unavailable("has " + source_);
  }

  const Sides& at(double k) {
    if (k == k_) return sides_;
    k_ = k;
    sides_ = {};
    while (!open_.empty() && !take(open_.front())) {
      // Values of one bound are never continued by another.
      has_values_ ? open_.clear() : open_.pop_front();
    }
    return sides_;
  }

  bool has_withheld() const { return has_withheld_; }

 private:
  struct Candidate {
    Candidate(RunningBound running, Twin& twin) : declared(std::move(running)), context(twin) {}
    RunningBound declared;
    BoundContext context;
  };

  bool take(Candidate& candidate) {
    const RunningBound& declared = candidate.declared;
    try {
      if (const std::string failed = declared.failed_condition(); !failed.empty()) throw Unavailable(failed);
      BoundContext& context = candidate.context;
      const double bound = context.take(k_, declared.bounded, declared.bound);
      sides_ = {context.bounded, std::isfinite(bound) ? bound : NAN};
    } catch (const Unavailable& lack) {
      lacks_.push_back(fmt::format("the bound {} needs: {}", declared.name, lack.what()));
      source_ = fmt::format("{}{}", bound_source::none, fmt::join(lacks_, "; "));
      return false;
    } catch (const Failure& failure) {
      source_ = fmt::format("{}{}", bound_source::failure, failure.what());
      has_values_ = true;  // so that no other bound hides the fault
      return false;
    }
    has_values_ = has_values_ || !std::isnan(sides_.bound);
    has_withheld_ = candidate.context.has_withheld();
    compare();
    // The solution may first be asked for at any iterate.
    source_ = declared.name + ": " + declared.statement;
    if (const std::string found = twin_->source(); !found.empty())
      source_ += (found.starts_with("reference run") ? "; the solution is from a " : "; ") + found;
    if (has_withheld_) source_ += "; values that this error could explain are left out";
    source_ += breach_;
    return true;
  }

  // A side's units are not known, so a reference's error counts as a share of the distance from the start.
  double relative_uncertainty() {
    const double error = twin_->pair_uncertainty();
    if (error == 0) return 0;
    if (!share_) {
      const Twin::Pair& pair = twin_->primal_dual();
      const double of_x = ratio(twin_->uncertainty().point, length_of(twin_->inclusion.start - pair.x));
      share_ = 10 * std::max(of_x, error / std::hypot(length_of(twin_->inclusion.start - pair.x),
                                                      length_of(pair.u)));
    }
    return *share_;
  }

  // The slack is for rounding and for the accuracy of the solution, on which a falling quantity levels off.
  void compare() {
    if (std::isfinite(sides_.bounded)) size_ = std::max(size_, sides_.bounded);
    const double doubt = relative_uncertainty();
    if (!breach_.empty() ||
        !(sides_.bounded > (1 + 1e-6 + doubt) * sides_.bound + (1e-7 + doubt) * size_ + 1e-12))
      return;
    breach_ = fmt::format("{}iteration {}, where {:.4g} > {:.4g}", bound_source::exceeded, k_, sides_.bounded,
                          sides_.bound);
  }

  std::string& source_;
  std::unique_ptr<Twin> twin_;
  std::deque<Candidate> open_;
  std::vector<std::string> lacks_;
  Sides sides_;
  double k_ = -1, size_ = 0;
  bool has_values_ = false, has_withheld_ = false;
  std::string breach_;
  std::optional<double> share_;
};

template <double Sides::*side>
class BoundSide : public Gauge {
 public:
  explicit BoundSide(Subject& measured) : Gauge(measured) {
    std::any& shared = subject.shared["bounds"];
    if (!shared.has_value()) shared = std::make_shared<BoundWatch>(subject);
    watch_ = std::any_cast<std::shared_ptr<BoundWatch>>(shared);
  }

  double at(const Vector& /*x*/, const Vector& /*u*/) override { return watch_->at(k_++).*side; }
  bool has_gaps() const override { return true; }
  bool has_withheld() const override { return watch_->has_withheld(); }
  std::string doubt(const Vector& x, const Vector& u, double threshold) override {
    return subject.verifier.doubt(x, u, threshold, {.standstill = true});
  }

 private:
  std::shared_ptr<BoundWatch> watch_;
  double k_ = 0;
};

const std::array bound_measures{Measure({.name = "bound",
                                         .summary = "The method's proven bound, where its conditions hold",
                                         .start = gauge<BoundSide<&Sides::bound>>}),
                                Measure({.name = "bounded",
                                         .summary = "The quantity that the method's proven bound is of",
                                         .title = "bounded quantity",
                                         .start = gauge<BoundSide<&Sides::bounded>>})};

}  // namespace
}  // namespace splitbench
