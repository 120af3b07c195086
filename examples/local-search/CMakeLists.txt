cmake_minimum_required(VERSION 3.22)
project(rehome LANGUAGES CXX)

find_package(clrip REQUIRED)
clrip_add_plugin(rehome rehome.cpp)
