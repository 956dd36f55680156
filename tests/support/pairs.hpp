// Short ways to set up the registry's problems and methods. Parameters are written as "m=10 rule=fixed".
#pragma once

#include "harness/run/driver.hpp"
#include "problems/problem.hpp"

namespace splitbench::testing {

std::vector<Value> values(const std::string& settings);

Problem instance(const std::string& name, const std::string& settings = "");

/// `method` is a name and its settings: "tseng alpha=1".
std::unique_ptr<Pairing> start(const Problem& problem, const std::string& method,
                               std::optional<Route> route = {});
Record solve(const Problem& problem, const std::string& method, const Stop& stop = {},
             std::optional<Route> route = {});

/// F(x) = slope·x + offset on the line.
Problem line(double slope, double offset, double start, OperatorPtr A = nullptr);

}  // namespace splitbench::testing
