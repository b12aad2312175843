dctsim_layer(table readers/table USES dctsim_support)

dctsim_layer(source readers/source USES dctsim_table)

dctsim_layer(readers readers/formats readers USES dctsim_source dctsim_testbenches)
target_include_directories(dctsim_readers SYSTEM PRIVATE ${Matio_INCLUDE_DIRS})
target_compile_definitions(dctsim_readers PRIVATE DCTSIM_MATIO_LIBRARY="${DCTSIM_MATIO_LIBRARY}")

dctsim_layer(pictures pictures USES dctsim_readers)
target_include_directories(dctsim_pictures SYSTEM PRIVATE
  ${Magick_INCLUDE_DIRS} ${Tiff_INCLUDE_DIRS} ${Exif_INCLUDE_DIRS})
foreach(library MAGICK TIFF EXIF NETPBM)
  target_compile_definitions(dctsim_pictures PRIVATE
    DCTSIM_${library}_LIBRARY="${DCTSIM_${library}_LIBRARY}")
endforeach()

dctsim_layer(codec codec USES dctsim_pictures)
target_include_directories(dctsim_codec SYSTEM PRIVATE ${Jpeg_INCLUDE_DIRS})
target_compile_definitions(dctsim_codec PRIVATE DCTSIM_JPEG_LIBRARY="${DCTSIM_JPEG_LIBRARY}")

dctsim_layer(study study USES dctsim_codec)

dctsim_layer(export export USES dctsim_study)

dctsim_layer(liberty liberty USES dctsim_table)

dctsim_layer(synthesis synthesis USES dctsim_export dctsim_liberty)

dctsim_layer(report report USES dctsim_synthesis)

dctsim_layer(explore explore USES dctsim_report)
target_compile_definitions(dctsim_explore PRIVATE DCTSIM_VERSION="${PROJECT_VERSION}")

dctsim_layer(discover discover USES dctsim_report)

dctsim_layer(api api USES dctsim_explore dctsim_discover)

dctsim_layer(cli cli USES dctsim_api Boost::program_options)
target_compile_definitions(dctsim_cli PRIVATE DCTSIM_VERSION="${PROJECT_VERSION}")
add_library(dctsim::dctsim ALIAS dctsim_cli)

add_executable(dctsim cli/main.cpp)
target_link_libraries(dctsim PRIVATE dctsim::dctsim)
dctsim_compile_options(dctsim)

if(DCTSIM_INSTALL)
  set(generated ${PROJECT_BINARY_DIR}/generated)
  add_custom_command(TARGET dctsim POST_BUILD
    COMMAND dctsim --man-page > ${generated}/dctsim.1
    COMMAND dctsim --bash-completion > ${generated}/dctsim.bash
    BYPRODUCTS ${generated}/dctsim.1 ${generated}/dctsim.bash
    VERBATIM)
endif()

if(DCTSIM_PYTHON)
  add_subdirectory(python)
endif()
