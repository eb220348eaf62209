#include <stdio.h>
#include <stdlib.h>
#include "tree.h"

static int made;

static Node *make(Kind kind) {
    Node *node = calloc(1, sizeof *node);
    if (node == NULL) { perror("calloc"); exit(1); }
    node->kind = kind;
    made++;
    return node;
}
Node *leaf(int number) { Node *n = make(NUMBER_NODE); n->as.number = number; return n; }
Node *named(char *name) { Node *n = make(NAME_NODE); n->as.name = name; return n; }
Node *branch(char op, Node *left, Node *right) {
    Node *n = make(OPERATOR_NODE);
    n->as.op = op, n->left = left, n->right = right;
    return n;
}

void show(Node *node, int depth) {
    if (!node) return;
    printf("%*s", depth * 2, "");
    switch (node->kind) {
    case NUMBER_NODE: printf("%d\n", node->as.number); break;
    case NAME_NODE:   puts(node->as.name); break;
    default:
        printf("%c (of %d)\n", node->as.op, made);
        show(node->left, depth + 1);
        show(node->right, depth + 1);
    }
}

Node *fold(Node *node) {
    if (node->kind != OPERATOR_NODE) return node;
    node->left = fold(node->left);
    node->right = fold(node->right);
    if (node->left->kind == NUMBER_NODE && node->right->kind == NUMBER_NODE) {
        int a = node->left->as.number, b = node->right->as.number;
        return leaf(node->as.op == '+' ? a + b : a * b);
    }
    return node;
}
