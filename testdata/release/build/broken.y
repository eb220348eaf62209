%%
s : missing ;
