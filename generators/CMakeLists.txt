clrip_library(generators)
clrip_optimise(clrip_generators -O1)
clrip_unit(clrip_generators generators
  generator.cpp
  sampler.cpp site_numbers.cpp)
target_link_libraries(clrip_generators PUBLIC clrip::engine)
