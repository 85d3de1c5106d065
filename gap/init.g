if not LoadKernelExtension("smithform") then
  Error("smithform: the kernel extension could not be loaded");
fi;
ReadPackage("smithform", "lib/smithform.gd");
