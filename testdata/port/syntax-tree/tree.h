#ifndef TREE_H
#define TREE_H
typedef enum { NUMBER_NODE, NAME_NODE, OPERATOR_NODE = 10 } Kind;

typedef struct Node {
    Kind kind;
    union { int number; char *name; char op; } as;
    struct Node *left, *right;
} Node;

Node *leaf(int number);
Node *named(char *name);
Node *branch(char op, Node *left, Node *right);
void show(Node *node, int depth);
Node *fold(Node *node);
#endif
