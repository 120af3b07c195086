clrip_library(generators generator.cpp sampler.cpp)
target_link_libraries(clrip_generators PUBLIC clrip::engine PRIVATE Boost::headers)
clrip_optimise_lightly(clrip_generators)
