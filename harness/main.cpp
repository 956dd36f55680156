#include "harness/cli/cli.hpp"

int main(int argc, char** argv) { return splitbench::run_command_line(argc, argv); }
