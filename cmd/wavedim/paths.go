package main

import "path/filepath"

// pathFrom returns the way to a file from a folder, as a scenario writes it.
func pathFrom(folder, file string) (string, error) {
	ownFolder, name := filepath.Split(file)
	to, err := realFolder(ownFolder)
	if err != nil {
		return "", err
	}
	path := filepath.Join(to, name)
	if from, err := realFolder(folder); err == nil {
		if relative, err := filepath.Rel(from, path); err == nil { // fails across Windows drives
			path = relative
		}
	}
	if isBuiltin(path) {
		path = "./" + path
	}
	return filepath.ToSlash(path), nil
}

// realFolder follows symbolic links, which change where ".." leads.
func realFolder(folder string) (string, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(folder)
}
