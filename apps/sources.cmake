# The sources of each library in apps/. The playground's WebAssembly is built from the portable ones too: they need
# neither a terminal nor zlib.
set(common_portable meanings.cpp parse.cpp command_line/progress.cpp files/byte_source.cpp files/descriptors.cpp
  files/file_type.cpp files/input_file.cpp files/interruption.cpp files/output_file.cpp files/stream_input.cpp
  files/text_reader.cpp)
set(common_native log.cpp command_line/command_line.cpp command_line/program.cpp files/gzip.cpp video/raw_name.cpp
  video/sample_conversion.cpp video/sample_layout.cpp video/video_reader.cpp video/video_writer.cpp video/y4m.cpp)
set(inspect_portable block_json.cpp blocks.cpp info.cpp json_writer.cpp recorder.cpp trace.cpp unit_tracer.cpp
  walker.cpp)
set(inspect_native inspect.cpp rules.cpp stats.cpp)
set(report_portable inter_json.cpp intra_json.cpp picture_chunks.cpp report.cpp samples.cpp syntax_columns.cpp)
set(report_native chunk.cpp)
set(tinyasm_portable assembler.cpp conditions.cpp disassembler.cpp lexer.cpp statement.cpp stream_writer.cpp
  text_author.cpp)
set(tinyasm_native copies.cpp dice.cpp random_stream.cpp repair.cpp)
set(playground_portable rewrite.cpp)
set(tinyshow_portable show.cpp)
set(tinydec_native decode.cpp md5_check.cpp md5_list.cpp options.cpp picture_output.cpp)
set(tinyenc_native encode.cpp options.cpp stats_file.cpp summary.cpp)
set(tinyscene_native camera.cpp font.cpp gears.cpp orbit.cpp paint.cpp scenes.cpp terminal.cpp valley.cpp)
set(tinytrain_native context_trainer.cpp filter_trainer.cpp)
