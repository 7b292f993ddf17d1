#!/usr/bin/env perl
# The start of a checker in another language. It knows guideline no. 8, 54X4, the groups and 5450; any other fault escapes it.
#     ddcrules conform --program "perl checker.pl" --tier record
use strict;
use warnings;
use JSON::PP;
use Time::Local qw(timegm);

sub is_date {
    my ($year, $month, $day) = shift =~ /^(\d{4})-(\d\d)-(\d\d)$/ or return 0;
    return defined eval { timegm(0, 0, 0, $day, $month - 1, $year) };
}

# The clause that a field 5450 breaks, if any.
sub other_scheme {
    my ($content, $type) = @_;
    my ($notations, @subfields) = split /\$(?=\S)/, $content;
    my %value = map { substr($_, 0, 1) => substr($_, 1) } @subfields;
    return '5450.required'  if ($notations // '') !~ /^\[[^\]]+\]\S/;
    return '5450.subfields' if keys %value < @subfields or grep { !/[EHD]/ } keys %value;
    return '5450.entry'     if exists $value{E} and $value{E} !~ /^[af]$/;
    return '5450.date'      if exists $value{D} and not is_date($value{D});
    return '5450.serials'   if @subfields and $type =~ /^.[bd].z/;
    return;
}

# The clause that one of the fields 5400-5444 breaks, if any.
sub dewey {
    my ($tag, $content) = @_;
    return 'groups.three'        if $tag =~ /^54[34]0/;
    return '54X4.unused'         if $tag =~ /4$/;
    return                       if $tag =~ /0$/;
    return 'einzelablage-8.span' if $content =~ /\d-\d/;
    return 'einzelablage-8.zero' if $content =~ /(\.|--)\d*0$/;
    return;
}

while (my $line = <STDIN>) {
    my $record = decode_json($line)->{input};
    my $type = $record =~ /^0500 (\S+)/m ? $1 : '';
    my @faults;
    for (split /\n/, $record) {
        my ($tag, $content) = /^(54\d\d) ?(.*)/ or next;
        my $clause = $tag eq '5450' ? other_scheme($content, $type) : dewey($tag, $content);
        push @faults, { clause => $clause, field => $tag } if $clause;
    }
    print encode_json({ valid => @faults ? JSON::PP::false : JSON::PP::true, faults => \@faults }), "\n";
}
