LoadPackage("smithform");
TestDirectory(DirectoriesPackageLibrary("smithform", "tst"), rec(exitGAP := true));
