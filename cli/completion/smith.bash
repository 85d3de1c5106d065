# Completion of smith for bash. Where it offers nothing, bash offers file names.
_smith() {
  local commands="form massager transform verify hermite cokernel kernel saturate homology sandpile abelianize"
  commands+=" det rank unimodular solve generate"
  local writable="plain mtx sms csv json pari gap magma maple mathematica sage"
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command='' offers='' word
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && " $commands " == *" $word "* ]] && command=$word
  done

  case $previous in
    --format) offers="$writable table triples npy" ;;
    --to) offers=$writable ;;
    --method) offers="auto bls" ;;
    --want) offers="U,V V,Uinv U,Vinv U,V,Uinv,Vinv" ;;
    -o | --output | --coordinates | --degree | --map | --target | --sink | --checkpoint) ;;
    --modulus | --pick | --threads | --seed | --max-memory | --checkpoint-every | --bits) ;;
    *)
      if [[ $current == -* ]]; then
        offers="--help --json --format --pick --threads --seed --method --max-memory --stats --quiet"
        offers+=" --checkpoint --checkpoint-every"
        case $command in
          '') offers+=" --version" ;;
          form) offers+=" --list --modulus --each --output" ;;
          massager) offers+=" --full --output --to" ;;
          transform) offers+=" --want --modulus --output --to" ;;
          hermite) offers+=" --columns --transform --modulus --output --to" ;;
          cokernel) offers+=" --rows --generators --coordinates --torsion --each --output --to" ;;
          homology)
            offers+=" --facets --rows --cohomology --reduced --modulus --cycles --coordinates --degree --map --target"
            offers+=" --output"
            ;;
          sandpile) offers+=" --directed --sink --output" ;;
          abelianize) offers+=" --generators --output" ;;
          verify) offers+=" --modulus" ;;
          kernel) offers+=" --rows --modulus --output --to" ;;
          saturate) offers+=" --output --to" ;;
          det | rank) offers+=" --each --output" ;;
          solve) offers+=" --integer --rows --modulus --output --to" ;;
          generate) offers+=" --bits --output --to" ;;
        esac
      elif [[ -z $command ]]; then
        offers=$commands
      elif [[ $previous == generate ]]; then
        offers="vandermonde random"
      fi
      ;;
  esac
  # shellcheck disable=SC2207 # the offers are single words, and bash 3 has no mapfile
  COMPREPLY=($(compgen -W "$offers" -- "$current"))
}
complete -o default -F _smith smith
