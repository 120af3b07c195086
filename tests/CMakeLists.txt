include(GoogleTest)

add_executable(clrip_tests)
clrip_unit(clrip_tests analysis
  analysis/calibration_test.cpp
  analysis/claims_test.cpp
  analysis/decision_test.cpp
  analysis/fairness_test.cpp
  analysis/first_screen_test.cpp
  analysis/gaps_test.cpp
  analysis/gate_test.cpp
  analysis/pairing_test.cpp
  analysis/statistics_test.cpp
  analysis/tables_test.cpp
  analysis/whole_studies_test.cpp
  cli/commands_test.cpp
  cli/containment_test.cpp
  cli/determinism_test.cpp
  cli/external_test.cpp
  cli/faults_test.cpp
  cli/networks_test.cpp
  cli/plugins_test.cpp
  cli/report_test.cpp
  cli/rerun_test.cpp
  cli/shards_test.cpp
  cli/shortage_test.cpp
  cli/store_formats_test.cpp
  cli/store_readers_test.cpp
  cli/store_use_test.cpp
  cli/submit_test.cpp
  cli/timed_runs_test.cpp
  cli/tune_test.cpp
  cli/versions_test.cpp)
clrip_unit(clrip_tests searches
  engine/algorithms_test.cpp
  engine/crew_and_math_test.cpp
  engine/decoder_test.cpp
  engine/eea_test.cpp
  engine/exact_bounds_test.cpp
  engine/exact_test.cpp
  engine/fleet_test.cpp
  engine/hm_test.cpp
  engine/lns_models_test.cpp
  engine/lns_moves_test.cpp
  engine/lns_test.cpp
  engine/operators_test.cpp
  engine/proofs_test.cpp
  engine/batch_pricing_test.cpp
  engine/csv_test.cpp
  engine/distances_test.cpp
  engine/field_checks_test.cpp
  engine/files_test.cpp
  engine/lrp_formats_test.cpp
  engine/pricing_test.cpp
  engine/site_tables_test.cpp
  fuzz/inputs_test.cpp
  limits_test.cpp
  support/brute_force.cpp
  support/fixtures.cpp
  support/program.cpp)
clrip_unit(clrip_tests others
  docs_test.cpp
  experiments/admission_test.cpp
  experiments/declarations_test.cpp
  experiments/grid_test.cpp
  experiments/plan_test.cpp
  experiments/runner_test.cpp
  generators/generator_test.cpp
  harness/studies_test.cpp
  layers_test.cpp
  paper_specs_test.cpp
  system/cores_test.cpp
  system/process_test.cpp)
clrip_unit(clrip_tests studies
  cli/counts_test.cpp
  cli/deciding_test.cpp
  cli/products_test.cpp
  cli/readers_test.cpp
  cli/start_test.cpp
  cli/todays_plan_test.cpp
  engine/lns_large_test.cpp
  engine/side_rows_test.cpp
  engine/regions_test.cpp
  engine/stock_test.cpp
  experiments/course_test.cpp
  experiments/tuner_test.cpp
  harness/until_decided_test.cpp)
clrip_unit(clrip_tests watching
  analysis/figures_test.cpp
  analysis/ranks_test.cpp
  cli/series_test.cpp
  engine/local_search_test.cpp)
clrip_unit(clrip_tests suite
  cli/suite_test.cpp
  engine/relocation_test.cpp
  engine/walks_test.cpp)
clrip_unit(clrip_tests terms
  cli/terms_test.cpp
  engine/formulas_test.cpp
  engine/term_searches_test.cpp
  support/random_terms.cpp)
clrip_configure(clrip_tests)
clrip_skip_optimisation(clrip_tests)
clrip_link_searches_first(clrip_tests)
target_compile_definitions(clrip_tests PRIVATE
  CLRIP_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CLRIP_PROGRAM="$<TARGET_FILE:clrip>")
target_link_libraries(clrip_tests PRIVATE clrip::harness clrip_fuzz_readers Boost::headers GTest::gtest_main)
clrip_add_plugin(mine ${PROJECT_SOURCE_DIR}/examples/plugin/mine.cpp)
clrip_add_plugin(decoder ${PROJECT_SOURCE_DIR}/examples/decoder/mine.cpp)
clrip_add_plugin(unruly plugins/unruly.cpp)
clrip_skip_optimisation(unruly)
add_library(outdated MODULE plugins/outdated.cpp)
add_library(helper SHARED plugins/helper.cpp)
clrip_add_plugin(helped plugins/helped.cpp)
clrip_skip_optimisation(helped)
target_link_libraries(helped PRIVATE helper)
set_target_properties(helped PROPERTIES BUILD_RPATH_USE_ORIGIN ON)
set_target_properties(mine decoder unruly outdated helper helped PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(clrip_tests PRIVATE CLRIP_PLUGIN_DIR="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(clrip_tests clrip mine decoder unruly outdated helped)
gtest_discover_tests(clrip_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)

add_test(NAME Faults.AFullDisk COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/full_disk_test.sh $<TARGET_FILE:clrip>)
set_tests_properties(Faults.AFullDisk PROPERTIES SKIP_RETURN_CODE 77)

# The system's Python first, since that is where its packages are.
find_program(CLRIP_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME Schema.AgreesWithTheParser
         COMMAND ${CLRIP_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/schema_test.py $<TARGET_FILE:clrip>)
add_test(NAME CheckLrp.AgreesWithHandAndClrip
         COMMAND ${CLRIP_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/check_lrp_test.py $<TARGET_FILE:clrip>)
add_test(NAME RouteCosts.AreWhatTheirScriptPrints
         COMMAND sh -c "'${CLRIP_PYTHON}' scripts/route_costs.py | diff - tests/data/route_costs.csv"
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
if(CLRIP_BUILD_PYTHON)
  add_test(NAME Python.Package COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
                                       ${CMAKE_CURRENT_SOURCE_DIR}/python)
  # It is the longest test, and its COST starts it first.
  set_tests_properties(Python.Package PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python COST 100)
endif()
if(CLRIP_BUILD_BENCHMARKS)
  add_test(NAME Bench.ComparesBuildsAndFiles COMMAND ${CLRIP_PYTHON}
           ${CMAKE_CURRENT_SOURCE_DIR}/bench_compare_test.py $<TARGET_FILE:clrip-bench>)
endif()
