[This is a comment, with commands. It is skipped - always.]
,[-][So is this one, after a loop.]
