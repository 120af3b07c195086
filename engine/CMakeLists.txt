clrip_library(engine
  algorithm.cpp
  algorithm_list.cpp
  eea/decoder.cpp
  eea/depot_sequences.cpp
  eea/eea.cpp
  eea/evolution.cpp
  eea/gene_bank.cpp
  eea/operators.cpp
  eea/selection.cpp
  eea/sequence_cache.cpp
  exact/column_generation.cpp
  exact/exact.cpp
  exact/master.cpp
  exact/route_search.cpp
  files/csv.cpp
  files/csv_records.cpp
  files/distance_matrix.cpp
  files/instance_file.cpp
  files/instance_writer.cpp
  files/json.cpp
  files/local_numbers.cpp
  files/lrp_formats.cpp
  files/matrix_builder.cpp
  files/model_settings.cpp
  files/node.cpp
  files/settings.cpp
  files/sites.cpp
  files/solution_file.cpp
  files/yaml.cpp
  files/yaml_limits.cpp
  hm/construction.cpp
  hm/depot_improvement.cpp
  hm/hm.cpp
  lns/annealer.cpp
  lns/depot_sets.cpp
  lns/lns.cpp
  lns/neighbours.cpp
  lns/race.cpp
  model/distances.cpp
  model/evaluate.cpp
  model/geometry.cpp
  model/pricers.cpp
  model/reference_pricing.cpp
  model/standard_demand.cpp
  model/stock_table.cpp
  model/validation.cpp
  partition/set_partition.cpp
  support/digest.cpp
  support/encoding.cpp
  support/location.cpp
  support/simd.cpp
  support/text.cpp
  support/text_file.cpp)
add_library(clrip::clrip ALIAS clrip_engine)
set_target_properties(clrip_engine PROPERTIES EXPORT_NAME clrip OUTPUT_NAME clrip)
target_include_directories(clrip_engine PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(clrip_engine PRIVATE
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  PkgConfig::clrip_cbc PkgConfig::clrip_yaml PkgConfig::clrip_xxhash)
# Nothing reads the floating-point exception flags, and keeping them right stops vectorisation.
target_compile_options(clrip_engine PRIVATE -fopenmp-simd -fno-trapping-math)
