#pragma once

#include <cstddef>

namespace clrip {

/// How fast one core is while so many are busy, in millions of steps of a fixed loop a second.
/// It takes a fiftieth of a second. The figure only serves to tell machines apart: two processors
/// of one name can differ widely, and so can one processor with few or many of its threads at work.
double measure_speed(std::size_t busy_cores);

}  // namespace clrip
