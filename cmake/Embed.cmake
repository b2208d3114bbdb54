# Run as a script: writes OUTPUT, a C++ file that holds the text of FILES (relative to ROOT), so
# that the binary needs no data folder wherever it is copied.
string(REPLACE "," ";" FILES "${FILES}")
set(entries "")
foreach(name IN LISTS FILES)
  file(READ "${ROOT}/${name}" text)
  string(APPEND entries "    {\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"tb/io/embedded.h\"

const std::map<std::string_view, std::string_view>& pagewave::embedded_files() {
  static const std::map<std::string_view, std::string_view> files = {
${entries}  };
  return files;
}
")
