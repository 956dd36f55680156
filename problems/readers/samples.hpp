// Data for regression or classification.
#pragma once

#include <armadillo>
#include <vector>

namespace splitbench::readers {

struct Samples {
  arma::sp_mat features;  // a row for each sample
  arma::vec targets;
  std::vector<std::size_t> lines;  // where each sample stands in its file
};

}  // namespace splitbench::readers
