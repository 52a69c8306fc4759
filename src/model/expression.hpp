// The installed model.hpp includes the expression graphs by this path, at which they are installed.
#pragma once

#include "expression/expression.hpp"
