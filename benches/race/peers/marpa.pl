#!/usr/bin/perl
# marpa.pl GRAMMAR.json INPUT prints the number of trees of each line, whose words are terminals.
use strict;
use warnings;
use Carp qw(croak);
use JSON::PP;
use Marpa::R2;

sub lines_of {
    my ($path) = @_;
    open my $file, '<', $path or croak "$path: $!";
    my @lines = <$file>;
    close $file or croak "$path: $!";
    return @lines;
}

my $document = JSON::PP->new->decode( join q{}, lines_of( $ARGV[0] ) );
my $grammar  = Marpa::R2::Thin::G->new( { if => 1 } );
$grammar->force_valued();
my %symbols;
for my $rule ( @{ $document->{rules} } ) {
    my @names = ( "n $rule->{lhs}", map { exists $_->{t} ? "t $_->{t}" : "n $_->{n}" } @{ $rule->{rhs} } );
    my ( $lhs, @rhs ) = map { $symbols{$_} //= $grammar->symbol_new() } @names;
    $grammar->rule_new( $lhs, \@rhs );
}
$grammar->start_symbol_set( $symbols{"n $document->{start}"} );
$grammar->precompute();

sub count_trees {
    my @words      = @_;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $word (@words) {
        my $symbol = $symbols{"t $word"} // return 0;
        return 0 if $recognizer->alternative( $symbol, 1, 1 );
        $recognizer->earleme_complete();
    }
    my $forest = eval { Marpa::R2::Thin::B->new( $recognizer, $recognizer->latest_earley_set() ) } // return 0;
    my $trees  = Marpa::R2::Thin::T->new( Marpa::R2::Thin::O->new($forest) );
    my $count  = 0;
    $count++ while defined $trees->next();
    return $count;
}

print count_trees(split), "\n" for lines_of( $ARGV[1] );
