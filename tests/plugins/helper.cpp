// A library that the plug-in in helped.cpp is linked to.

#include <cstddef>

std::size_t home_depot() {
  return 0;
}
