dctsim_layer(tlm . transport board link host server USES dctsim_traces dctsim_fast Boost::headers)
target_compile_definitions(dctsim_tlm PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
