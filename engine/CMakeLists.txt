clrip_library(engine)
clrip_optimise(clrip_engine -O1)
# The part of the library that is fully optimised. Its objects come first in the archive.
add_library(clrip_searches OBJECT)
clrip_configure(clrip_searches)
target_sources(clrip_engine PRIVATE $<TARGET_OBJECTS:clrip_searches>)
clrip_unit(clrip_engine files
  files/benchmarks/lrp_formats.cpp
  files/benchmarks/tsplib_matrix.cpp
  files/benchmarks/vrplib.cpp
  files/benchmarks/vrplib_solution.cpp
  files/benchmarks/vrplib_vehicles.cpp
  files/benchmarks/word_lines.cpp
  files/distances/distance_matrix.cpp
  files/distances/matrix_builder.cpp
  files/distances/osrm.cpp
  files/documents/assignments.cpp
  files/documents/json.cpp
  files/documents/node.cpp
  files/documents/yaml.cpp
  files/documents/yaml_limits.cpp
  files/instance_file.cpp
  files/instance_format.cpp
  files/instance_writer.cpp
  files/model_keys/depot_settings.cpp
  files/model_keys/fleet_settings.cpp
  files/model_keys/model_settings.cpp
  files/model_keys/product_settings.cpp
  files/model_keys/term_settings.cpp
  files/named_tables.cpp
  files/plan_geojson.cpp
  files/plan_table.cpp
  files/review.cpp
  files/sites/column_doubts.cpp
  files/sites/coordinate_systems.cpp
  files/sites/degrees.cpp
  files/sites/demand_table.cpp
  files/sites/geojson.cpp
  files/sites/sheet_choice.cpp
  files/sites/site_columns.cpp
  files/sites/site_rows.cpp
  files/sites/site_table.cpp
  files/sites/sites.cpp
  files/solution_file.cpp
  files/tables/column_titles.cpp
  files/tables/local_numbers.cpp
  files/tables/number_formats.cpp
  files/tables/row_cursor.cpp
  files/tables/sheet.cpp
  files/tables/table_files.cpp
  files/tables/titled_table.cpp
  files/tables/workbook.cpp
  files/tables/workbook_texts.cpp
  files/tables/worksheet.cpp
  files/tables/zipped_xml.cpp)
clrip_unit(clrip_searches lns
  algorithms/lns/annealer.cpp
  algorithms/lns/budget.cpp
  algorithms/lns/depot_sets.cpp
  algorithms/lns/lns.cpp
  algorithms/lns/neighbours.cpp
  algorithms/lns/penalties.cpp
  algorithms/lns/population.cpp
  algorithms/lns/recombination.cpp
  algorithms/lns/route_pool.cpp
  algorithms/lns/set_walk.cpp
  algorithms/lns/shared_capacity.cpp
  algorithms/lns/split_cooling.cpp
  algorithms/lns/search_context.cpp
  algorithms/lns/term_book.cpp
  algorithms/lns/term_rates.cpp)
clrip_unit(clrip_searches lns_depots
  algorithms/lns/depot_moves.cpp
  algorithms/lns/depot_trial.cpp
  algorithms/lns/race.cpp
  algorithms/lns/relocation.cpp
  algorithms/lns/scouting.cpp
  algorithms/lns/soft_roads.cpp)
clrip_unit(clrip_searches lns_first_plan
  algorithms/lns/allocation.cpp
  algorithms/lns/depot_auction.cpp
  model/plane_scan.cpp
  algorithms/lns/savings.cpp
  model/nearest.cpp)
clrip_unit(clrip_searches exact
  algorithms/exact/ascent.cpp
  algorithms/exact/branch_and_price.cpp
  algorithms/exact/column_generation.cpp
  algorithms/exact/completion_table.cpp
  algorithms/exact/cost_shares.cpp
  algorithms/exact/cut_finder.cpp
  algorithms/exact/opening_rows.cpp
  algorithms/exact/duals.cpp
  algorithms/exact/exact.cpp
  algorithms/partition/listed_program.cpp
  algorithms/partition/listed_search.cpp
  algorithms/exact/master.cpp
  algorithms/exact/plan_finder.cpp
  algorithms/exact/pricing.cpp
  algorithms/exact/reach_bound.cpp
  algorithms/exact/rough_master.cpp
  algorithms/exact/route_search.cpp
  algorithms/exact/term_search.cpp
  algorithms/exact/uncounted_terms.cpp
  algorithms/exact/walk_table.cpp
  algorithms/exact/walk_memory.cpp
  algorithms/partition/set_partition.cpp
  model/cost_ceiling.cpp
  model/cost_floor.cpp
  model/linear_floors.cpp
  model/stock_floor.cpp
  model/term_floors.cpp)
clrip_unit(clrip_searches walks
  algorithms/exact/walk_bound.cpp
  algorithms/exact/walk_floor.cpp
  algorithms/exact/walk_pricing.cpp
  algorithms/exact/walk_reserve.cpp
  algorithms/exact/walk_search.cpp)
clrip_unit(clrip_searches descent
  algorithms/eea/descent.cpp)
clrip_unit(clrip_searches paper
  algorithms/eea/breeder.cpp
  algorithms/eea/decoder.cpp
  algorithms/eea/depot_operators.cpp
  algorithms/eea/depot_sequences.cpp
  algorithms/eea/depot_sequences_avx2.cpp
  algorithms/eea/eea.cpp
  algorithms/eea/evolution.cpp
  algorithms/eea/gene_bank.cpp
  algorithms/eea/genomes.cpp
  algorithms/eea/greedy_decoder.cpp
  algorithms/eea/observer.cpp
  algorithms/eea/operator_list.cpp
  algorithms/eea/order_operators.cpp
  algorithms/eea/selection.cpp
  algorithms/eea/split_decoder.cpp
  algorithms/hm/construction.cpp
  algorithms/hm/depot_improvement.cpp
  algorithms/hm/hm.cpp)
clrip_unit(clrip_searches model
  model/batch_pricing.cpp
  model/depot_rules.cpp
  model/distances.cpp
  model/evaluate.cpp
  model/field_checks.cpp
  model/fleet.cpp
  model/geometry.cpp
  model/long_sums.cpp
  model/plausibility.cpp
  model/pricers.cpp
  model/side_rows.cpp
  model/reference_pricing.cpp
  model/reference_stock.cpp
  model/roads.cpp
  model/route_limits.cpp
  model/standard_demand.cpp
  model/start.cpp
  model/stock_items.cpp
  model/stock_pricer.cpp
  model/stock_table.cpp
  model/validation.cpp
  model/vehicle_assignment.cpp
  support/crew.cpp
  support/digest.cpp
  support/encoding.cpp
  support/location.cpp
  support/order.cpp
  support/settings.cpp
  support/simd.cpp
  support/text.cpp
  support/text_file.cpp
  support/time_limit.cpp
  support/wide.cpp)
clrip_unit(clrip_searches terms
  model/depot_terms.cpp
  model/formula.cpp
  model/formula_shape.cpp
  model/rationed_assignment.cpp
  model/reference_terms.cpp
  model/term_names.cpp
  model/term_pricer.cpp
  model/terms.cpp)
clrip_unit(clrip_engine keys model/model_keys.cpp)
# A plug-in that only prices routes links the three units above, and none of the searches that this names.
clrip_unit(clrip_engine entry
  algorithms/algorithm.cpp
  algorithms/algorithm_list.cpp
  configure.cpp
  solve.cpp
  why_not.cpp)
# gcc stops inlining once a unit has grown by 40%. That slows EEA, whose loops are made of tiny calls.
target_compile_options(clrip_searches PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=400>)
add_library(clrip::clrip ALIAS clrip_engine)
set_target_properties(clrip_engine PROPERTIES EXPORT_NAME clrip OUTPUT_NAME clrip)

# A plug-in works only with the clrip whose installed headers it was built against.
file(GLOB_RECURSE installed_headers CONFIGURE_DEPENDS include/*.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${installed_headers})
set(digests "")
foreach(header IN LISTS installed_headers)
  file(SHA1 ${header} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA1 headers_digest "${digests}")
string(SUBSTRING ${headers_digest} 0 8 headers_digest)
configure_file(${PROJECT_SOURCE_DIR}/cmake/interface.hpp.in include/clrip/detail/interface.hpp @ONLY)

target_include_directories(clrip_engine PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)
# These two are only headers, so the library's users need not have them.
foreach(headers Boost::headers nlohmann_json::nlohmann_json)
  target_include_directories(clrip_engine SYSTEM PRIVATE $<TARGET_PROPERTY:${headers},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
target_include_directories(clrip_searches PRIVATE $<TARGET_PROPERTY:clrip_engine,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(clrip_searches PRIVATE Boost::headers PkgConfig::clrip_clp PkgConfig::clrip_muparser PkgConfig::clrip_xxhash)
target_link_libraries(clrip_engine PRIVATE
  PkgConfig::clrip_clp PkgConfig::clrip_muparser PkgConfig::clrip_workbook PkgConfig::clrip_yaml PkgConfig::clrip_xxhash
  Threads::Threads)
