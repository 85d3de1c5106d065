#include "run.hpp"

int main(int argc, char** argv) { return smith::cli::run(argc, argv); }
