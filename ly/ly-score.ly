\version "2.24.0"
