// The whole program, for our main() and for a program that links algorithms or problems of its own.
#pragma once

namespace splitbench {

/// Returns the exit status: 0 done; 1 a run or an output failed; 2 bad usage or input, and nothing was run.
int run_command_line(int argc, char** argv);

}  // namespace splitbench
