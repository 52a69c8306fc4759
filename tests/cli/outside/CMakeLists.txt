cmake_minimum_required(VERSION 3.20)
project(duffing CXX)

find_package(graze 0.1 REQUIRED)
add_executable(duffing duffing.cpp)
target_link_libraries(duffing PRIVATE graze::graze)
