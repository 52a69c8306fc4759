#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

namespace graze::support {

struct ScratchFolder : testing::Test {
  ScratchFolder() { std::filesystem::create_directory(folder); }
  ~ScratchFolder() override { std::filesystem::remove_all(folder); }

  static std::string contents(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  static void save(const std::filesystem::path& path, const std::string& bytes) {
    std::ofstream(path, std::ios::binary) << bytes;
  }

  std::filesystem::path folder = testing::TempDir() + "graze-" + std::to_string(getpid());
};

}  // namespace graze::support
