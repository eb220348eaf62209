%start Value
%parse-param counts: &::std::cell::RefCell<crate::answers::Counts>
%%
Value -> ()
    : 'NULL' { counts.borrow_mut().literals += 1 }
    | 'TRUE' { counts.borrow_mut().literals += 1 }
    | 'FALSE' { counts.borrow_mut().literals += 1 }
    | 'NUMBER' { counts.borrow_mut().numbers += 1 }
    | 'STRING' { counts.borrow_mut().strings += 1 }
    | '[' ']' { counts.borrow_mut().arrays += 1 }
    | '[' Elements ']' { counts.borrow_mut().arrays += 1 }
    | '{' '}' { counts.borrow_mut().objects += 1 }
    | '{' Members '}' { counts.borrow_mut().objects += 1 }
    ;

Elements -> ()
    : Value {}
    | Elements ',' Value {}
    ;

Members -> ()
    : 'STRING' ':' Value {}
    | Members ',' 'STRING' ':' Value {}
    ;
