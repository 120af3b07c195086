cmake_minimum_required(VERSION 3.22)
project(mine LANGUAGES CXX)

find_package(clrip REQUIRED)
clrip_add_plugin(mine mine.cpp)
