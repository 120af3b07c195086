set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(clrip_build_info
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${build_info} -P ${PROJECT_SOURCE_DIR}/cmake/build_info.cmake
  BYPRODUCTS ${build_info} COMMENT "Recording the commit" VERBATIM)

clrip_library(experiments)
clrip_optimise(clrip_experiments -O1)
target_sources(clrip_experiments PRIVATE ${build_info})
clrip_unit(clrip_experiments experiments
  run/shards.cpp
  cluster/slurm.cpp
  distributions.cpp
  dropping.cpp
  run/admission.cpp
  run/core_pool.cpp
  run/course.cpp
  run/estimate.cpp
  run/jobs.cpp
  run/progress.cpp
  run/provenance.cpp
  run/runner.cpp
  run_fields.cpp
  spec/best_known.cpp
  spec/claim_specs.cpp
  spec/exclusions.cpp
  spec/grid.cpp
  spec/instance_names.cpp
  spec/json_schema.cpp
  spec/overrides.cpp
  spec/plan.cpp
  spec/ranges.cpp
  spec/revisions.cpp
  spec/selectors.cpp
  spec/slurm_options.cpp
  spec/solvers.cpp
  spec/sources.cpp
  spec/spec_file.cpp
  spec/spec_writer.cpp
  spec/table_specs.cpp
  external/catalogue.cpp
  external/command_solver.cpp
  external/conversation.cpp
  external/external_solver.cpp
  external/instance_json.cpp
  external/late_files.cpp
  external/own_parameters.cpp
  external/plan_watch.cpp
  external/python_solver.cpp
  external/run_clock.cpp
  external/solver_files.cpp
  external/solver_limits.cpp
  external/wire.cpp
  external/worker_end.cpp
  external/worker_pool.cpp
  external/worker_process.cpp
  features.cpp
  metrics.cpp
  store/database.cpp
  store/locks.cpp
  store/records.cpp
  store/results.cpp
  store/schema.cpp
  store/store_reader.cpp
  store/store_writer.cpp
  store/verification.cpp
  study.cpp
  timing.cpp
  tune/contest.cpp
  cost_model.cpp
  tune/space.cpp
  surface.cpp
  tune/tuner.cpp
  tune/tuning_spec.cpp)
add_dependencies(clrip_experiments clrip_build_info)
target_link_libraries(clrip_experiments
  PUBLIC clrip::generators clrip::system
  PRIVATE Boost::headers nlohmann_json::nlohmann_json SQLite::SQLite3 TBB::tbb Threads::Threads ${CMAKE_DL_LIBS})
file(GLOB outlines spec/schema_outlines/*.json)
clrip_embed(clrip_experiments schema_outlines ${outlines})
