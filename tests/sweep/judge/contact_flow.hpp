// Integration through impacts, sticking and limits, by Taylor series, to rounding error.
#pragma once

#include "flow.hpp"

namespace judge {

// There is no derivative by a parameter. Unless `closely`, only the end and the counts are right.
std::optional<Flight> fly_through_contacts(const Model& model, const Vector& start, double from,
                                           double to, bool closely);

// How many of an orbit's multipliers are exactly 1 because an offset in it is free.
int free_offsets(const Model& model, const Events& events);

}  // namespace judge
