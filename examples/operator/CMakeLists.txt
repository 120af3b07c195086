cmake_minimum_required(VERSION 3.22)
project(nearby LANGUAGES CXX)

find_package(clrip REQUIRED)
clrip_add_plugin(nearby nearby.cpp)
