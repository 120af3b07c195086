clrip_library(generators generator.cpp sampler.cpp)
target_link_libraries(clrip_generators PUBLIC clrip::engine PRIVATE Boost::headers)
target_compile_options(clrip_generators PRIVATE $<$<CONFIG:Release>:-O1>)
