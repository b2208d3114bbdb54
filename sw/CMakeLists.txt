pagewave_add_layer(sw)
target_link_libraries(pagewave_sw PRIVATE fmt::fmt)
