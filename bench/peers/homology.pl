# polymake --script homology.pl groups|cycles FILE: prints the seconds, then "rank,order,order..." for each degree.
use application "topaz";
use Time::HiRes qw(time);

my ($task, $path) = @ARGV;
open(my $file, "<", $path) or die "cannot read $path";
my $complex = new SimplicialComplex(FACETS => [map { [split] } <$file>]);
my $start = time;
$complex->give($task eq "cycles" ? "CYCLES" : "HOMOLOGY");
print time - $start, "\n";
my $unreduced = 1;
for my $group (@{$complex->HOMOLOGY}) {
    print join(",", $group->betti_number + $unreduced, map { ($_->first) x $_->second } @{$group->torsion}), "\n";
    $unreduced = 0;
}
