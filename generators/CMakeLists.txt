clrip_library(generators)
clrip_unit(clrip_generators generators
  generator.cpp
  sampler.cpp)
target_link_libraries(clrip_generators PUBLIC clrip::engine)
