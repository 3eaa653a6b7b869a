{$mode objfpc}
program Greeting; { 'This' is no string. }
begin
  (* Two lines
     of comment. *)
  WriteLn('{ not a comment } Здравей');  // the greeting
  WriteLn('It''s (* still *) text')
end.
