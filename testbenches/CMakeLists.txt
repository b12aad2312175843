dctsim_layer(testbenches stimulus scoreboard harness USES dctsim_traces dctsim_fast)
