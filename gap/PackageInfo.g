SetPackageInfo(rec(
  PackageName := "smithform",
  Subtitle := "Proved Smith and Hermite normal forms of integer matrices",
  Version := "0.2.0",
  Date := "25/12/2026",
  License := "MIT",
  Status := "dev",
  AbstractHTML := "Runs GAP's normal forms of integer matrices, and its abelian invariants, on the library smith.",
  # GAP insists on addresses, and the package is distributed with the library's source alone.
  PackageWWWHome := "https://smithform.invalid/",
  README_URL := "https://smithform.invalid/README.md",
  PackageInfoURL := "https://smithform.invalid/PackageInfo.g",
  ArchiveURL := "https://smithform.invalid/smithform",
  ArchiveFormats := ".tar.gz",
  PackageDoc := [],
  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [],
    SuggestedOtherPackages := [],
    ExternalConditions := ["libsmith"]),
  AvailabilityTest := function()
    if IsKernelExtensionAvailable("smithform") then
      return true;
    fi;
    LogPackageLoadingMessage(PACKAGE_WARNING, "the kernel extension is not built; see README.md");
    return false;
  end,
  TestFile := "tst/testall.g",
  Keywords := ["Smith normal form", "Hermite normal form", "abelian invariants"]));
