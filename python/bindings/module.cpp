// The module splitbench._core. The package around it has the interface that users see.
#include "python/bindings/bindings.hpp"

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace splitbench::python;
  nb::set_leak_warnings(false);  // a kept traceback may outlive the module
  import_numpy();
  bind_errors(module);
  bind_operators(module);
  bind_oracles(module);
  bind_entries(module);
  bind_commands(module);
}
