ReadPackage("smithform", "lib/compute.gi");
ReadPackage("smithform", "lib/matrices.gi");
ReadPackage("smithform", "lib/groups.gi");
ReadPackage("smithform", "lib/objects.gi");
