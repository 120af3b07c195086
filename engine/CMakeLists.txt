clrip_library(engine
  algorithms/algorithm.cpp
  algorithms/algorithm_list.cpp
  algorithms/eea/decoder.cpp
  algorithms/eea/depot_sequences.cpp
  algorithms/eea/eea.cpp
  algorithms/eea/evolution.cpp
  algorithms/eea/gene_bank.cpp
  algorithms/eea/operators.cpp
  algorithms/eea/selection.cpp
  algorithms/eea/sequence_cache.cpp
  algorithms/exact/column_generation.cpp
  algorithms/exact/exact.cpp
  algorithms/exact/master.cpp
  algorithms/exact/route_search.cpp
  algorithms/hm/construction.cpp
  algorithms/hm/depot_improvement.cpp
  algorithms/hm/hm.cpp
  algorithms/lns/annealer.cpp
  algorithms/lns/budget.cpp
  algorithms/lns/depot_sets.cpp
  algorithms/lns/lns.cpp
  algorithms/lns/neighbours.cpp
  algorithms/lns/penalties.cpp
  algorithms/lns/population.cpp
  algorithms/lns/race.cpp
  algorithms/lns/recombination.cpp
  algorithms/lns/route_pool.cpp
  algorithms/lns/scouting.cpp
  algorithms/lns/set_walk.cpp
  algorithms/lns/shared_capacity.cpp
  algorithms/lns/split_cooling.cpp
  algorithms/lns/workshop.cpp
  algorithms/partition/set_partition.cpp
  configure.cpp
  files/assignments.cpp
  files/csv.cpp
  files/csv_records.cpp
  files/distance_matrix.cpp
  files/instance_file.cpp
  files/instance_format.cpp
  files/instance_writer.cpp
  files/json.cpp
  files/local_numbers.cpp
  files/lrp_formats.cpp
  files/matrix_builder.cpp
  files/model_settings.cpp
  files/node.cpp
  files/sites.cpp
  files/solution_file.cpp
  files/vrplib.cpp
  files/yaml.cpp
  files/yaml_limits.cpp
  model/distances.cpp
  model/evaluate.cpp
  model/geometry.cpp
  model/pricers.cpp
  model/reference_pricing.cpp
  model/route_limits.cpp
  model/standard_demand.cpp
  model/stock_table.cpp
  model/validation.cpp
  solve.cpp
  support/crew.cpp
  support/digest.cpp
  support/encoding.cpp
  support/location.cpp
  support/settings.cpp
  support/simd.cpp
  support/text.cpp
  support/text_file.cpp
  support/time_limit.cpp)
add_library(clrip::clrip ALIAS clrip_engine)
set_target_properties(clrip_engine PROPERTIES EXPORT_NAME clrip OUTPUT_NAME clrip)
target_include_directories(clrip_engine PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(clrip_engine PRIVATE
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  PkgConfig::clrip_cbc PkgConfig::clrip_yaml PkgConfig::clrip_xxhash Threads::Threads)
# Nothing reads the floating-point exception flags, and keeping them right stops vectorisation.
target_compile_options(clrip_engine PRIVATE -fopenmp-simd -fno-trapping-math)
