dctsim_layer(tlm . USES dctsim_traces Boost::headers)
