// The name under which users' programs know mat_variables.hpp.
#pragma once

#include "problems/readers/arrays/mat_variables.hpp"
