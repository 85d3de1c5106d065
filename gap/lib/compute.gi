# The way into the library.

InstallGlobalFunction(SmithformCompute, function(request, inputs...)
  local result;
  Info(InfoSmithform, 1, "smithform: ", request);
  # After Ctrl-C the next statement enters the break loop, and a user who returns from that starts the call again.
  repeat
    result := SMITHFORM_COMPUTE(request, inputs,
                                [SmithformOptions.threads, SmithformOptions.seed, SmithformOptions.maxMemory]);
  until result <> fail;
  return result;
end);

# Whether a method should take this matrix from GAP's own.
BindGlobal("SMITHFORM_Suits", function(mat)
  return IsList(mat) and Length(mat) >= Maximum(SmithformOptions.cutoff, 1)
         and SMITHFORM_IS_INTEGER_MATRIX(mat) and not IsEmpty(mat[1]);
end);

# A method for a matrix, or for the integers and a matrix, that leaves small and other matrices to the next one.
BindGlobal("SMITHFORM_InstallMethod", function(operation, filters, method)
  InstallMethod(operation, "by smithform", filters, function(args...)
    if not SMITHFORM_Suits(Last(args)) then
      TryNextMethod();
    fi;
    return method(Last(args));
  end);
end);
